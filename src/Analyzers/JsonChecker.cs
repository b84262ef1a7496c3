using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Checks that a client will have metadata for each type that it reads or writes as JSON, and that nothing of them is lost.</summary>
internal sealed class JsonChecker(Compilation compilation, AnalyzerOptions options)
{
    private readonly Lazy<JsonSettings> _settings = new(() => new JsonSettings(compilation));
    private readonly Lazy<JsonCatalog> _catalog = new(() => new JsonCatalog(compilation, GeneratorOutput.In(compilation)));
    private readonly UnseenProperties _unseen = new(compilation);
    private readonly JsonLosses _losses = new();

    private bool IsTrimmed => BuildProperties.IsTrimmed(options.AnalyzerConfigOptionsProvider);

    private bool SetsJsonAtRunTime => _settings.Value.Has(JsonSettings.OwnMetadata) || _settings.Value.Has("Serializer");

    public IEnumerable<Diagnostic> Check(INamedTypeSymbol client, AttributeData attribute, Findings findings) =>
    [
        .. CheckMetadata(client, attribute, findings.JsonTypes),
        .. findings.JsonTypes.SelectMany(CheckLosses),
        .. _unseen.Check(findings.Flattened).Where(_ => !_settings.Value.Has("ValuesFollowJson")),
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
            return IsTrimmed && (uses.Count > 0 || AsksForValues(client)) && !SetsJsonAtRunTime
                ? FindUnmapped(uses).Select(reason => Diagnostic.Create(JsonRules.NoJsonContext, attribute.GetLocation(), client.Name, reason))
                : [];
        }

        if (!context.IsOrDerivesFrom(JsonNames.Serialization, "JsonSerializerContext"))
        {
            return [];
        }

        var checker = new JsonContextChecker(compilation, context);
        return checker.FindMissing(uses).Concat(checker.FindMissingSubclasses(uses).Where(_ => !SetsJsonAtRunTime));
    }

    /// <summary>With ValuesFollowJson, only the platform's own types have a text without the serializer.</summary>
    private bool AsksForValues(INamedTypeSymbol client) =>
        _settings.Value.Has("ValuesFollowJson")
        && client.AllInterfaces.Prepend(client)
            .SelectMany(owner => owner.GetMembers().OfType<IMethodSymbol>())
            .SelectMany(method => method.Parameters)
            .SelectMany(parameter => parameter.Type.Reachable())
            .Select(type => type.WithoutNullable())
            .Any(type => type.GetShape() is Shape.Text or Shape.Object && !type.IsPlatformType() && !type.Is("Plait", type.Name));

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

        if (_settings.Value.UnfollowedOption is { } option)
        {
            return [$"its options set {option}, which generated JSON does not follow"];
        }

        var walk = new MappingWalk(_catalog.Value, mapping => mapping.Caveat);
        return uses.Select(use => new MappingKey(use.Type, use.IsWritten)).Distinct().Select(walk.Visit).OfType<string>();
    }
}
