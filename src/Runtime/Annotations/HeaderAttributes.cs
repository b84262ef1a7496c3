namespace Plait;

/// <summary>Constant headers. A method's replace the interface's of the same name, which replace those of the options.</summary>
/// <param name="headers">Each is <c>"Name: value"</c>, or just <c>"Name"</c> to remove an outer one.</param>
[AttributeUsage(AttributeTargets.Interface | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class HeadersAttribute(params string[] headers) : Attribute
{
    /// <summary>The header lines.</summary>
    public IReadOnlyList<string> Headers { get; } = headers;
}

/// <summary>Sends the argument as a header, in place of any outer one of that name. Null removes the header.</summary>
/// <param name="name">The header's name.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class HeaderAttribute(string name) : Attribute
{
    /// <summary>The header's name.</summary>
    public string Name { get; } = name;

    /// <summary>The format string for the value, such as <c>R</c> for an HTTP date.</summary>
    public string? Format { get; set; }
}

/// <summary>Sends the argument as a cookie, beside any others. Null sends none.</summary>
/// <param name="name">The cookie's name.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class CookieAttribute(string name) : Attribute
{
    /// <summary>The cookie's name.</summary>
    public string Name { get; } = name;
}

/// <summary>Sends each key and value of a dictionary as a header.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class HeaderCollectionAttribute : Attribute;

/// <summary>Sends the argument as the credentials of an Authorization header.</summary>
/// <param name="scheme">The authentication scheme.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class AuthorizeAttribute(string scheme = "Bearer") : Attribute
{
    /// <summary>The authentication scheme.</summary>
    public string Scheme { get; } = scheme;
}

/// <summary>
/// Sends the argument as a trailer field, which takes Plait's own HTTP/2. A <see cref="Func{TResult}"/> is called once
/// the body has been sent.
/// </summary>
/// <param name="name">The field's name.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class TrailerAttribute(string name) : Attribute
{
    /// <summary>The field's name.</summary>
    public string Name { get; } = name;
}
