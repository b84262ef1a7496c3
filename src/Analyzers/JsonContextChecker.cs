using Microsoft.CodeAnalysis;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Checks that a client's JsonSerializerContext lists what the client reads and writes.</summary>
internal sealed class JsonContextChecker(Compilation compilation, INamedTypeSymbol context)
{
    private const string Serialization = JsonNames.Serialization;

    private readonly HashSet<string> _known = [.. KnownTypes(context).Select(Key)];

    public IEnumerable<Diagnostic> FindMissing(List<JsonUse> uses) =>
        uses.Where(use => IsKnownAtBuildTime(use.Type) && !_known.Contains(Key(use.Type))).Select(use => Missing(use.Type, use.Location));

    public IEnumerable<Diagnostic> FindMissingSubclasses(List<JsonUse> uses) => uses.Where(use => use.IsWritten).SelectMany(CheckSubclasses);

    /// <summary>A value whose own type the context lacks is written as the abstract type that it is declared as.</summary>
    private IEnumerable<Diagnostic> CheckSubclasses(JsonUse use)
    {
        var declared = use.Type.ItemType() ?? use.Type;

        if (!JsonLosses.IsOpenBase(declared))
        {
            return [];
        }

        var members = declared.DataMembers().Count();

        return compilation.Assembly.GlobalNamespace.AllTypes()
            .Where(type => type is { IsAbstract: false, IsGenericType: false } && compilation.ClassifyCommonConversion(type, declared) is { IsImplicit: true, IsUserDefined: false })
            .Where(type => type.DataMembers().Count() > members && !_known.Contains(Key(type)))
            .Select(type => Diagnostic.Create(
                JsonRules.LostInJson,
                use.Location,
                $"A {type.Name} is written without what it adds to {declared.Name}",
                $"add [JsonSerializable(typeof({type.Name}))] to {context.Name}"));
    }

    /// <summary>What is declared, and what System.Text.Json's generator found those types to need.</summary>
    private static IEnumerable<ITypeSymbol> KnownTypes(INamedTypeSymbol context)
    {
        var declared = context.GetAttributes()
            .Where(attribute => attribute.AttributeClass.Is(Serialization, "JsonSerializableAttribute"))
            .Select(attribute => attribute.Value(0));

        var generated = context.GetMembers().OfType<IPropertySymbol>().Select(property => property.Type.ArgumentOf($"{Serialization}.Metadata", "JsonTypeInfo"));
        return declared.Concat(generated).OfType<ITypeSymbol>();
    }

    /// <summary>The type as <c>typeof</c> takes it, without the annotations that it does not see.</summary>
    private static string Key(ITypeSymbol type) =>
        type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat.AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.ExpandValueTuple));

    private static bool IsKnownAtBuildTime(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => IsKnownAtBuildTime(array.ElementType),
        INamedTypeSymbol { TypeKind: not TypeKind.Error } named => named.TypeArguments.All(IsKnownAtBuildTime),
        _ => false,
    };

    private Diagnostic Missing(ITypeSymbol type, Location location)
    {
        var name = type.WithNullableAnnotation(NullableAnnotation.None).ToShortName();

        // The user's own part is the one with the attributes, and comes before the generated ones.
        var declaration = context.Locations.Where(place => place.IsInSource).Take(1).ToList();
        var fix = declaration.Count > 0 ? new Fix(FixKind.AddJsonSerializable, $"Add {name} to {context.Name}", Key(type)) : null;

        return Diagnostic.Create(JsonRules.MissingFromJsonContext, location, declaration, fix?.ToProperties(), name, context.Name);
    }
}
