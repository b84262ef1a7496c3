namespace Plait.Cli;

/// <summary>The document's security schemes, each as a credential that a caller can give.</summary>
internal sealed class Security
{
    private readonly Document _document;
    private readonly Dictionary<string, (string? Place, string? Name)> _keys = [];
    private readonly NameScope _names = new(ReservedNames.OfObject);

    public Security(Document document, string className)
    {
        _document = document;
        _names.Reserve(className);

        foreach (var entry in (document.Follow(document.Root["components"]?["securitySchemes"]) ?? document.Root["securityDefinitions"])?.Members ?? [])
        {
            if (document.Follow(entry) is { } scheme)
            {
                Read(entry.Key, scheme);
            }
        }
    }

    public List<Credential> Credentials { get; } = [];

    /// <summary>Some documents list an operation's key as a parameter too, where an absent argument would remove the client's.</summary>
    public List<(string? Place, string? Name)> KeysOf(Operation operation)
    {
        var choices = (operation.Node["security"] ?? _document.Root["security"])?.Items ?? [];
        return [.. choices.SelectMany(choice => choice.Members).Select(scheme => _keys.GetValueOrDefault(scheme.Key))];
    }

    /// <summary>Whether an operation says that it takes no credentials, in a document that has some for its Authorization header.</summary>
    public bool IsAnonymous(Operation operation) =>
        operation.Node["security"] is { Kind: NodeKind.List, Items.Count: 0 }
        && Credentials.Exists(credential => credential.Method is "WithTokens" or "WithBasic" or "WithAuthorization");

    private void Read(string key, Node scheme)
    {
        var name = scheme.TextOf("name") ?? "";
        var http = scheme.TextOf("scheme") ?? "";

        (string Type, string Method, string? Argument, string Use)? found = (scheme.TextOf("type"), scheme.TextOf("in"), http.ToLowerInvariant()) switch
        {
            ("apiKey", "header", _) when HeaderNames.IsToken(name) => ("string", "WithHeader", name, $"Sent as the header `{name}`."),
            ("apiKey", "query", _) when name.Length > 0 => ("string", "WithQuery", name, $"Sent as `{name}` in the query."),
            ("apiKey", "cookie", _) when HeaderNames.IsToken(name) => ("string", "WithCookie", name, $"Sent as the cookie `{name}`."),
            ("basic", _, _) or ("http", _, "basic") => ("NetworkCredential", "WithBasic", null, "Sent by Basic authentication."),
            ("http", _, "bearer") => ("string", "WithAuthorization", "Bearer", "Sent as a Bearer token. For one that expires, set `ApiOptions.TokenProvider`."),
            ("http", _, not ("digest" or "negotiate" or "ntlm")) when HeaderNames.IsToken(http) => ("string", "WithAuthorization", http, $"Sent under the scheme `{http}`."),
            ("oauth2" or "openIdConnect", _, _) => ("TokenProvider", "WithTokens", null, "Fetches the access tokens."),
            _ => null,
        };

        if (found is not var (type, method, argument, use))
        {
            _document.Notes.Add(scheme, "this scheme is the transport's to meet, so it has no credential.");
            return;
        }

        Credentials.Add(new Credential(_names.Take(Words.Identifier(key, "Scheme")), type, method, argument, new Remarks(scheme.TextOf("description")).And(use)));

        if (scheme.TextOf("type") == "apiKey")
        {
            _keys[key] = (scheme.TextOf("in"), name);
        }
    }
}
