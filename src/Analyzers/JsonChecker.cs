using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Checks that a client will have metadata for each type that it reads or writes as JSON, and that nothing of them is lost.</summary>
internal sealed class JsonChecker(Compilation compilation, AnalyzerOptions options)
{
    private const string Serialization = JsonNames.Serialization;

    private readonly Lazy<JsonSettings> _settings = new(() => new JsonSettings(compilation));
    private readonly Lazy<JsonCatalog> _catalog = new(() => new JsonCatalog(compilation, GeneratorOutput.In(compilation)));
    private readonly JsonLosses _losses = new();

    private bool IsTrimmed => BuildProperties.IsTrimmed(options.AnalyzerConfigOptionsProvider);

    private bool SetsJsonAtRunTime => _settings.Value.Has(JsonSettings.OwnMetadata) || _settings.Value.Has("Serializer");

    public IEnumerable<Diagnostic> Check(INamedTypeSymbol client, AttributeData attribute, Findings findings) =>
    [
        .. CheckMetadata(client, attribute, findings.JsonTypes),
        .. findings.JsonTypes.SelectMany(CheckLosses),
        .. IsTrimmed && findings.WhenTrimmed.Count > 0 && !_settings.Value.Has("ValuesFollowJson") ? findings.WhenTrimmed : [],
    ];

    private IEnumerable<Diagnostic> CheckLosses(JsonUse use) => _losses.Of(use.Type, use.IsWritten)
        .Where(loss => !_settings.Value.Has("Serializer") && !_settings.Value.Has(loss.MendedBy))
        .Select(loss => Diagnostic.Create(
            JsonRules.LostInJson,
            use.Location,
            loss is { Fix: not null, Target: { } target } ? [target] : [],
            loss.Fix?.ToProperties(),
            loss.Problem,
            loss.Remedy));

    private IEnumerable<Diagnostic> CheckMetadata(INamedTypeSymbol client, AttributeData attribute, List<JsonUse> uses)
    {
        if (attribute.Value("JsonContext") is not INamedTypeSymbol context)
        {
            return uses.Count > 0 && IsTrimmed && !SetsJsonAtRunTime
                ? FindUnmapped(uses).Select(reason => Diagnostic.Create(JsonRules.NoJsonContext, attribute.GetLocation(), client.Name, reason))
                : [];
        }

        if (!context.IsOrDerivesFrom(Serialization, "JsonSerializerContext"))
        {
            return [];
        }

        var known = new HashSet<string>(KnownTypes(context).Select(Key));
        return uses.Where(use => IsKnownAtBuildTime(use.Type) && !known.Contains(Key(use.Type))).Select(use => Missing(use.Type, use.Location, context));
    }

    /// <summary>Says why generated code will not do for each type that needs the serializer.</summary>
    private IEnumerable<string> FindUnmapped(List<JsonUse> uses)
    {
        if (!BuildProperties.GeneratesJson(options.AnalyzerConfigOptionsProvider))
        {
            return ["PlaitGeneratedJson is false"];
        }

        if (_settings.Value.Has("ValuesFollowJson"))
        {
            return ["ValuesFollowJson asks the serializer for keys and texts"];
        }

        if (_settings.Value.HasOwnConverters)
        {
            return ["its options have a converter, which generated JSON follows only in a [JsonConverter]"];
        }

        var walk = new MappingWalk(_catalog.Value, mapping => mapping.Caveat);
        return uses.Select(use => new MappingKey(use.Type, use.IsWritten)).Distinct().Select(walk.Visit).OfType<string>();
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

    private static Diagnostic Missing(ITypeSymbol type, Location location, INamedTypeSymbol context)
    {
        var name = type.WithNullableAnnotation(NullableAnnotation.None).ToShortName();

        // The user's own part is the one with the attributes, and comes before the generated ones.
        var declaration = context.Locations.Where(place => place.IsInSource).Take(1).ToList();
        var fix = declaration.Count > 0 ? new Fix(FixKind.AddJsonSerializable, $"Add {name} to {context.Name}", Key(type)) : null;

        return Diagnostic.Create(JsonRules.MissingFromJsonContext, location, declaration, fix?.ToProperties(), name, context.Name);
    }
}
