using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Plait.Declarations;
using static Plait.Analyzers.ModelAttributes;

namespace Plait.Analyzers;

/// <summary>Finds the <see cref="JsonLoss"/>es of a model, and of all that is inside it.</summary>
internal sealed class JsonLosses
{
    /// <summary>A generic type can nest itself with ever new arguments, which no check for cycles sees.</summary>
    private const int MaxTypes = 2000;

    private const int MaxListDepth = 4;

    private readonly ConcurrentDictionary<ITypeSymbol, Reading> _asWritten = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, Reading> _asRead = new(SymbolEqualityComparer.Default);

    public IEnumerable<JsonLoss> Of(ITypeSymbol root, bool isWritten)
    {
        var seen = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default) { root };
        var pending = new Queue<ITypeSymbol>([root]);

        while (pending.Count > 0 && seen.Count < MaxTypes)
        {
            var reading = (isWritten ? _asWritten : _asRead).GetOrAdd(pending.Dequeue(), type => Read(type.WithoutNullable(), isWritten));

            foreach (var loss in reading.Losses)
            {
                yield return loss;
            }

            foreach (var inner in reading.Inside.Where(seen.Add))
            {
                pending.Enqueue(inner);
            }
        }
    }

    /// <summary>Whether the type is abstract, and nothing tells the serializer of its subclasses.</summary>
    public static bool IsOpenBase(ITypeSymbol type) =>
        type is { TypeKind: TypeKind.Class or TypeKind.Interface, IsAbstract: true }
        && !type.IsPlatformType()
        && type.GetShape() == Shape.Object
        && Own(type, "JsonDerivedType") is null
        && Own(type, "JsonConverter") is null;

    private static Reading Read(ITypeSymbol type, bool isWritten)
    {
        var name = type.WithNullableAnnotation(NullableAnnotation.None).ToShortName();

        return type switch
        {
            _ when Own(type, "JsonConverter") is not null => new([], []),
            _ when type.ContainingNamespace?.ToDisplayString() == JsonNames.NewtonsoftLinq =>
                Lost($"System.Text.Json does not know Newtonsoft's {name}", "use JsonNode or JsonElement", "Converters"),
            { IsTupleType: true } => Lost($"The tuple {name} is always {{}} in JSON", "use a record", "IncludeFields"),
            _ when type.GetShape() is Shape.File or Shape.Content =>
                Lost($"JSON has no content for the file {name}", "make it a part of a [Multipart] method, as [FormObject] does", "Converters"),

            // An enum is read from its name anyway.
            _ when Foreign(type, "JsonConverter") is not null && (isWritten || type.TypeKind != TypeKind.Enum) =>
                Lost($"System.Text.Json does not use Newtonsoft's converter of {name}", "give it one of System.Text.Json", "Converters"),
            _ when NeedsConverter(type) =>
                Lost($"System.Text.Json has no converter for {name}, and so does not keep its value", "add one to the type, the member or ApiOptions.Json", JsonSettings.PossibleConverters),
            _ when type.ItemType() is { } item => new([], [item]),
            { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface, SpecialType: SpecialType.None } => ReadMembers(type, isWritten),
            _ => new([], []),
        };

        static Reading Lost(string problem, string remedy, string mendedBy) => new([new JsonLoss(problem, remedy, mendedBy)], []);
    }

    /// <summary>Values whose properties, if they have any, are not their state.</summary>
    private static bool NeedsConverter(ITypeSymbol type) => type switch
    {
        _ when type.Is("System.Numerics", "BigInteger") || type.IsOrDerivesFrom("System.Collections.Specialized", "NameValueCollection") => true,
        { TypeKind: not (TypeKind.Class or TypeKind.Struct) } or { IsAbstract: true } => false,
        _ when type.Is("NodaTime", type.Name) => true,
        _ => !type.IsPlatformType()
            && type.GetShape() == Shape.Text
            && type.GetMembers().Any(member => member is IFieldSymbol { IsStatic: false })
            && type.ElementType() is null
            && !type.DataMembers().Any()
            && !type.PublicFields().Any()
            && !type.GetMembers().Any(member => Own(member, "JsonInclude") is not null),
    };

    private static Reading ReadMembers(ITypeSymbol type, bool isWritten)
    {
        var fields = type.DataFields().Where(field => Own(field, "JsonIgnore") is null && Foreign(field, "JsonIgnore") is null).ToList();
        var properties = type.IsPlatformType() ? [] : type.DataMembers().Where(property => !IsIgnored(property, isWritten)).ToList();
        var members = properties.Concat<ISymbol>(fields.Where(field => Own(field, "JsonInclude") is not null)).ToList();

        var losses = fields
            .Where(field => Own(field, "JsonInclude") is null)
            .Select(field => JsonLoss.Adding("JsonInclude", field, $"The field {NameOf(field)} is not in the JSON", "IncludeFields"))
            .Concat(NewtonsoftLosses.OfHiddenMembers(type))
            .Concat(members.Select(member => NewtonsoftLosses.Of(member, isWritten) ?? (isWritten ? CheckOpenBase(member) : null)).OfType<JsonLoss>());

        var inside = members
            .Where(member => Own(member, "JsonConverter") is null && Foreign(member, "JsonIgnore") is null)
            .Select(MemberPath.TypeOf)
            .Concat(type.GetAttributes().Where(attribute => attribute.AttributeClass.Is(JsonNames.Serialization, "JsonDerivedTypeAttribute")).Select(attribute => attribute.Value(0)).OfType<ITypeSymbol>());

        return new([.. losses], [.. inside]);
    }

    private static JsonLoss? CheckOpenBase(ISymbol member)
    {
        var declared = MemberPath.TypeOf(member).WithoutNullable();

        // Lists can be nested, and one can be its own item.
        for (var depth = 0; depth < MaxListDepth && declared.ItemType() is { } item; depth++)
        {
            declared = item;
        }

        return Own(member, "JsonConverter") is null && IsOpenBase(declared)
            ? new JsonLoss($"{NameOf(member)} is written without what subclasses add to {declared.Name}", $"list those on {declared.Name} with [JsonDerivedType]", JsonSettings.OwnMetadata)
            : null;
    }

    /// <summary>What is computed from other members is never read.</summary>
    private static bool IsIgnored(IPropertySymbol property, bool isWritten) =>
        (Own(property, "JsonIgnore") is { } ignore && (isWritten ? JsonNames.NeverWrites(ignore) : ignore.Value("Condition") is null or 1))
        || (!isWritten && property.SetMethod is null && !IsInConstructor(property));

    private sealed record Reading(JsonLoss[] Losses, ITypeSymbol[] Inside);
}
