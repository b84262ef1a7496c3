namespace Plait.Cli;

/// <summary>All that an import writes.</summary>
internal sealed record Api(string Namespace, RootClasses Classes, Remarks Remarks)
{
    public required IReadOnlyList<ApiInterface> Interfaces { get; init; }

    public required IReadOnlyList<Declaration> Declarations { get; init; }

    public required IReadOnlyList<Server> Servers { get; init; }

    public required IReadOnlyList<Credential> Credentials { get; init; }
}

/// <summary>The names of the classes that a user starts from.</summary>
internal sealed record RootClasses(string Root, string Servers, string Credentials);

/// <summary>The operations of one tag at one server.</summary>
/// <param name="Label">The stem of its names.</param>
/// <param name="Server">The address that its operations have in place of the document's.</param>
internal sealed record ApiInterface(string Label, string? Server)
{
    public string Name { get; set; } = "";

    public string ClientName => $"{Name[1..]}Client";

    public string? Prefix { get; init; }

    public Remarks Remarks { get; init; } = Remarks.None;

    public List<Method> Methods { get; } = [];
}

internal sealed record Method(Node Operation, string Name, string Verb, string Route)
{
    public Remarks Remarks { get; init; } = Remarks.None;

    public string? Details { get; init; }

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    public Result Result { get; init; } = new(ResultKind.None);

    /// <summary>As C#, such as <c>Multipart</c>.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    /// <summary>The lines of its [Headers], but for Accept.</summary>
    public IReadOnlyList<string> Headers { get; init; } = [];

    public IReadOnlyList<DeclaredError> Errors { get; init; } = [];

    public Paging? Paging { get; init; }
}

internal enum ParameterPlace
{
    Path,
    Query,
    Header,
    Cookie,
    Body,
}

/// <param name="Place">Where it goes.</param>
/// <param name="WireName">Its name there.</param>
/// <param name="Type">Its type, which is nullable if it is optional.</param>
/// <param name="IsRequired">Whether it has no default.</param>
internal sealed record Parameter(ParameterPlace Place, string WireName, ApiType Type, bool IsRequired)
{
    public required string Name { get; init; }

    /// <summary>As C#, such as <c>Query("page_size")</c>.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    public Remarks Remarks { get; init; } = Remarks.None;

    public Node? Schema { get; init; }

    /// <summary>As C#, for one that is optional.</summary>
    public string Default { get; init; } = "null";
}

internal enum ResultKind
{
    None,
    Value,
    Response,
    Stream,
}

internal sealed record Result(ResultKind Kind, ApiType? Type = null)
{
    public string? Accept { get; init; }

    /// <summary>As C#, such as <c>EventStream</c>.</summary>
    public IReadOnlyList<string> Attributes { get; init; } = [];

    /// <summary>The type of an event called "error".</summary>
    public ApiType? ErrorEvent { get; init; }

    /// <summary>The names of the headers that the response declares.</summary>
    public IReadOnlyList<string> Headers { get; init; } = [];
}

/// <summary>With no statuses, it is for any that no other names.</summary>
internal sealed record DeclaredError(ApiType Type, IReadOnlyList<int> Statuses);

/// <param name="Item">The type of the items.</param>
/// <param name="Arguments">Those of [Paged], as C#.</param>
internal sealed record Paging(ApiType Item, IReadOnlyList<string> Arguments);

/// <summary>An address, which may have variables in braces.</summary>
internal sealed record Server(string Name, string Url, Remarks Remarks, IReadOnlyList<ServerVariable> Variables);

internal sealed record ServerVariable(string WireName, string Name, string? Default);

/// <param name="Name">The name of its property.</param>
/// <param name="Type">The type of that.</param>
/// <param name="Method">The method of ApiAccess that applies it.</param>
/// <param name="Argument">The header, parameter, cookie or scheme that the method is told.</param>
/// <param name="Remarks">Its description.</param>
internal sealed record Credential(string Name, string Type, string Method, string? Argument, Remarks Remarks);
