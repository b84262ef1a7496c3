using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Gathers the mappers that one client uses.</summary>
internal sealed class ClientMappers
{
    /// <summary>What a context passes on to its options, where the runtime judges it. Others change its metadata.</summary>
    private static readonly HashSet<string> PlainContextOptions =
    [
        "AllowOutOfOrderMetadataProperties", "AllowTrailingCommas", "DefaultIgnoreCondition", "DictionaryKeyPolicy", "MaxDepth",
        "NumberHandling", "PropertyNameCaseInsensitive", "PropertyNamingPolicy", "ReadCommentHandling", "WriteIndented",
    ];

    private readonly JsonCatalog _catalog;
    private readonly MappingWalk _walk;
    private readonly INamedTypeSymbol? _context;

    public ClientMappers(INamedTypeSymbol client, JsonCatalog catalog)
    {
        _catalog = catalog;
        _context = client.PlaitAttribute("ApiClientAttribute")?.Value("JsonContext") as INamedTypeSymbol;
        _walk = new MappingWalk(catalog, mapping => _context is not null && mapping.DiffersInContext ? "is the context's to read" : null);
    }

    public IEnumerable<MapperModel> Models => _walk.Models;

    /// <summary>Gives the mappers of those types that can have one. A context writes with straight-line code of its own.</summary>
    public EquatableArray<string> Collect(IEnumerable<JsonUse> uses) => uses
        .Where(use => _context is null || (!use.IsWritten && IsPlain(_context)))
        .Select(use => new MappingKey(use.Type, use.IsWritten))
        .Distinct()
        .Where(key => _walk.Visit(key) is null)
        .Select(key => _catalog.ValueOf(key).Mapper)
        .ToEquatableArray();

    private static bool IsPlain(INamedTypeSymbol context) =>
        context.Attribute(JsonNames.Serialization, "JsonSerializableAttribute") is not null
        && context.GetAttributes().All(attribute => attribute.AttributeClass?.Name switch
        {
            "JsonSerializableAttribute" => attribute.NamedArguments.All(argument => argument.Key == "TypeInfoPropertyName"),
            "JsonSourceGenerationOptionsAttribute" => attribute.NamedArguments.All(argument => PlainContextOptions.Contains(argument.Key)),
            _ => true,
        });
}
