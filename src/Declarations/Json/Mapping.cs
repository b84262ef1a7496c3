using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>A type that is to be mapped in one direction.</summary>
/// <param name="Type">The type.</param>
/// <param name="IsWritten">The direction.</param>
/// <param name="Converter">The attribute that a member of that type has.</param>
/// <param name="IsOwnMembers">Whether it stands for a polymorphic type's own members, and not for the choice among its derived types.</param>
internal readonly record struct MappingKey(ITypeSymbol Type, bool IsWritten, AttributeData? Converter = null, bool IsOwnMembers = false)
{
    public bool Equals(MappingKey other) =>
        SymbolEqualityComparer.Default.Equals(Type, other.Type) && (IsWritten, Converter, IsOwnMembers) == (other.IsWritten, other.Converter, other.IsOwnMembers);

    public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Type) + (IsWritten ? 1 : 0);

    public MappingKey For(ITypeSymbol part) => new(part, IsWritten);
}

/// <summary>What one mapper is, and which others it needs.</summary>
internal sealed record Mapping
{
    public MapperModel? Model { get; init; }

    /// <summary>Each with the member that needs it, if any.</summary>
    public IReadOnlyList<(MappingKey Key, ISymbol? Member)> Parts { get; init; } = [];

    /// <summary>Why only the serializer can do it, as the rest of a sentence about the type.</summary>
    public string? Problem { get; init; }

    /// <summary>Why a trimmed program may fail at it, though it has a mapper.</summary>
    public string? Caveat { get; init; }

    /// <summary>Whether a JsonSerializerContext may read it otherwise than reflection does, as it does an init-only property.</summary>
    public bool DiffersInContext { get; init; }

    public static Mapping Refused(string problem) => new() { Problem = problem };
}

/// <summary>The names in generated mappers.</summary>
internal static class MapperNames
{
    public const string Mappers = "global::Plait.CompilerServices.JsonMappers";

    public const string Collections = "global::System.Collections.Generic";

    private const int LongestStem = 60;

    /// <summary>Without the nullable annotations, which mean nothing to the serializer.</summary>
    public static string ToPlainSource(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    /// <summary>Such as <c>ListOfPet_1a2b3c4d</c>. It is the same in both directions, and for every client.</summary>
    public static string Of(MappingKey key)
    {
        var stem = Stem(key.Type);
        var converter = (key.Converter?.Value(0) as ITypeSymbol)?.ToPlainSource();
        var hash = Spelling.Hash($"{key.Type.ToPlainSource()}{converter}{(key.IsOwnMembers ? "." : "")}");
        return $"{stem.Substring(0, Math.Min(stem.Length, LongestStem))}_{hash}";
    }

    public static string InstanceOf(string name) => $"global::{MapperModel.Namespace}.{name}.Instance";

    private static string Stem(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => $"ArrayOf{Stem(array.ElementType)}",
        INamedTypeSymbol { Arity: > 0 } generic => $"{generic.Name}Of{string.Join("And", generic.TypeArguments.Select(Stem))}",
        _ => type.Name,
    };
}
