namespace Plait.Cli;

/// <summary>What the content of a response is, by its media type and its schema together.</summary>
internal sealed class ContentKinds(TypeCatalog types)
{
    private static readonly string[] ExportTypes = ["text/csv", "text/tab-separated-values", "text/calendar", "text/markdown", "text/vcard"];

    /// <summary>Plain text can have properties only as JSON. Under any media type, Spring sends a string as it is, and an id or a time as JSON.</summary>
    public bool IsJson(Content content) => content switch
    {
        _ when IsBinary(content) => false,
        _ when MediaTypes.IsJson(content.Type) => true,
        _ when IsPlain(content) => CoreOf(content) is { } core && HasProperties(core["items"] ?? core),
        _ => MediaTypes.IsRange(content.Type) && (IsStructured(content) || (IsTypedString(content) && CoreOf(content)!.TextOf("format") != "byte")),
    };

    /// <summary>Whether its schema is of anything but text or bytes.</summary>
    public bool IsStructured(Content content) =>
        CoreOf(content) is { } core && (types.Unions.IsChoice(core) || types.Schemas.JsonTypesOf(core) is [not ("string" or "file")]);

    /// <summary>Spring gives any media type for a string, and calls raw bytes base64.</summary>
    public bool IsText(Content content) =>
        !IsBinary(content) && (MediaTypes.IsText(content.Type) || (content.Type == "*/*" && CoreOf(content) is { } core && core.TextOf("format") != "byte"));

    /// <summary>XML and its kin are left out, as they hold what the JSON does.</summary>
    public bool IsFile(Content content) => content switch
    {
        _ when IsJson(content) || content.IsStream => false,
        _ when IsBinary(content) || ExportTypes.Contains(MediaTypes.Essence(content.Type)) => true,
        _ => !MediaTypes.IsText(content.Type) && !IsStructured(content) && (content.Schema is null || !MediaTypes.IsRange(content.Type)),
    };

    /// <summary>Returns null unless it is a number or a boolean in plain text.</summary>
    public ScalarType? PlainScalarOf(Content content) =>
        IsPlain(content) && CoreOf(content) is { } core && types.Schemas.JsonTypesOf(core) is [var type and ("integer" or "number" or "boolean")]
            ? TypeCatalog.ScalarOf(new(core, type))
            : null;

    /// <summary>The lowest is the one to ask for. A JSON string beside other media types is seldom what the server sends.</summary>
    public int Rank(Content content) => (IsJson(content), IsStructured(content), MediaTypes.Essence(content.Type) == MediaTypes.Json) switch
    {
        (true, true, true) => 0,
        (true, true, false) => 1,
        (true, false, true) => 3,
        (true, false, false) => 4,
        _ => MediaTypes.IsText(content.Type) && (!IsPlain(content) || IsTypedString(content)) ? 5 : 2,
    };

    private static bool IsPlain(Content content) => MediaTypes.Essence(content.Type) == "text/plain";

    private bool HasProperties(Node schema) => types.Objects.Of(types.Schemas.CoreOf(schema)).Properties.Count > 0;

    private Node? CoreOf(Content content) => content.Schema is null ? null : types.Schemas.CoreOf(content.Schema);

    /// <summary>Whether it is a string to JSON, and something else to a program.</summary>
    private bool IsTypedString(Content content) =>
        CoreOf(content) is { } core
        && types.Schemas.JsonTypesOf(core) is ["string"]
        && (SchemaReader.ValuesOf(core).Count > 0 || TypeCatalog.ScalarOf(new(core, "string")) != ScalarType.String);

    private bool IsBinary(Content content) => CoreOf(content) is { } core && (types.Schemas.IsBinary(core) || types.Producer.IsFile(core, content.Type));
}
