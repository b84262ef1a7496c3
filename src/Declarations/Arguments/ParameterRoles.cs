using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>What a parameter is for, as far as its type and attributes say.</summary>
internal enum ParameterRole
{
    /// <summary>Nothing says: it goes to the route, the query or the body, by its shape.</summary>
    Unmarked,
    Query,
    Body,
    FormObject,
    Header,
    HeaderCollection,
    Cookie,
    Authorize,
    Trailer,
    Url,
    Cancellation,
    StreamOptions,
    WebSocketSettings,
    UploadProgress,
    DownloadProgress,
}

internal static class ParameterRoles
{
    private static readonly Dictionary<string, ParameterRole> ByAttribute = new()
    {
        ["QueryAttribute"] = ParameterRole.Query,
        ["BodyAttribute"] = ParameterRole.Body,
        ["FormObjectAttribute"] = ParameterRole.FormObject,
        ["HeaderAttribute"] = ParameterRole.Header,
        ["HeaderCollectionAttribute"] = ParameterRole.HeaderCollection,
        ["CookieAttribute"] = ParameterRole.Cookie,
        ["AuthorizeAttribute"] = ParameterRole.Authorize,
        ["TrailerAttribute"] = ParameterRole.Trailer,
        ["UrlAttribute"] = ParameterRole.Url,
        ["UploadProgressAttribute"] = ParameterRole.UploadProgress,
        ["DownloadProgressAttribute"] = ParameterRole.DownloadProgress,
    };

    /// <summary>A parameter can have several, as when one value goes in both a header and the query.</summary>
    public static List<(ParameterRole Role, AttributeData? Attribute)> Of(IParameterSymbol parameter)
    {
        if (parameter.Type.WithoutNullable().Is("System.Threading", "CancellationToken"))
        {
            return [(ParameterRole.Cancellation, null)];
        }

        if (parameter.Type.Is("Plait", "StreamOptions"))
        {
            return [(ParameterRole.StreamOptions, null)];
        }

        if (parameter.Type.Is("Plait", "WebSocketSettings"))
        {
            return [(ParameterRole.WebSocketSettings, null)];
        }

        var roles = new List<(ParameterRole, AttributeData?)>();

        foreach (var attribute in parameter.GetAttributes())
        {
            if (attribute.AttributeClass is { } type && type.Is("Plait", type.Name) && ByAttribute.TryGetValue(type.Name, out var role))
            {
                roles.Add((role, attribute));
            }
        }

        return roles.Count > 0 ? roles : [(ParameterRole.Unmarked, null)];
    }

    /// <summary>Whether the parameter steers the call, and is not sent.</summary>
    public static bool IsControl(IParameterSymbol parameter) => Of(parameter)[0].Role >= ParameterRole.Cancellation;
}
