namespace Plait.Cli;

/// <summary>What the content of a response is, by its media type and its schema together.</summary>
internal sealed class ContentKinds(TypeCatalog types)
{
    public bool IsJson(Content content) =>
        !IsBinary(content) && (MediaTypes.IsJson(content.Type) || (MediaTypes.IsRange(content.Type) && IsStructured(content)));

    /// <summary>Whether its schema is of anything but text or bytes.</summary>
    public bool IsStructured(Content content) =>
        CoreOf(content) is { } core && (types.Unions.IsChoice(core) || types.Schemas.JsonTypesOf(core) is [not ("string" or "file")]);

    /// <summary>Spring gives any media type for a string, and calls raw bytes base64.</summary>
    public bool IsText(Content content) =>
        !IsBinary(content) && (MediaTypes.IsText(content.Type) || (content.Type == "*/*" && CoreOf(content) is { } core && core.TextOf("format") != "byte"));

    public bool IsFile(Content content) =>
        !IsJson(content) && !MediaTypes.IsStream(content.Type) && (content.Schema is null ? !MediaTypes.IsText(content.Type) : IsBinary(content));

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
        _ => MediaTypes.IsText(content.Type) && !IsPlain(content) ? 5 : 2,
    };

    private static bool IsPlain(Content content) => MediaTypes.Essence(content.Type) == "text/plain";

    private Node? CoreOf(Content content) => content.Schema is null ? null : types.Schemas.CoreOf(content.Schema);

    private bool IsBinary(Content content) => content.Schema is not null && types.Schemas.IsBinary(content.Schema);
}
