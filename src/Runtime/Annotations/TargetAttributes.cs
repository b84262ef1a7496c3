namespace Plait;

/// <summary>Gives a parameter or property another name in a route, query, form or multipart body.</summary>
/// <param name="name">The name on the wire.</param>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
public sealed class AliasAsAttribute(string name) : Attribute
{
    /// <summary>The name on the wire.</summary>
    public string Name { get; } = name;
}

/// <summary>Puts a parameter in the query, or says how a parameter or property is written in a route, query or form.</summary>
[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.Property)]
public sealed class QueryAttribute : Attribute
{
    /// <summary>Uses the name of the parameter or property as the key.</summary>
    public QueryAttribute()
    {
    }

    /// <summary>Names the key.</summary>
    /// <param name="name">The key. For an object or dictionary, the prefix of its keys.</param>
    public QueryAttribute(string name)
    {
        Name = name;
    }

    /// <summary>Says how a list is written.</summary>
    /// <param name="collectionFormat">How a list is written.</param>
    public QueryAttribute(CollectionFormat collectionFormat)
    {
        CollectionFormat = collectionFormat;
    }

    /// <summary>The key. For an object or dictionary, the prefix of its keys.</summary>
    public string? Name { get; }

    /// <summary>How a list is written.</summary>
    public CollectionFormat CollectionFormat { get; set; }

    /// <summary>The format string for the value, or for each item of a list.</summary>
    public string? Format { get; set; }

    /// <summary>How the keys of what is inside an object or dictionary are written.</summary>
    public KeyNesting Nesting { get; set; }

    /// <summary>Whether the value is sent as its JSON. A string goes without quotes, and in a form or as parts, a list goes item by item.</summary>
    public bool AsJson { get; set; }

    /// <summary>What joins a prefix and a nested key. The default is a dot.</summary>
    public string Delimiter { get; set; } = ".";
}

/// <summary>
/// Sends the call to the URL in this string or <see cref="Uri"/>, such as a link in an earlier response. Another origin
/// than the base address's gets none of the client's credentials.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class UrlAttribute : Attribute;

/// <summary>
/// Leaves reserved characters such as <c>:</c>, <c>/</c> and <c>,</c>, and percent-escapes, as they are in a method's query or in
/// one parameter's pairs, for a server that does not decode them. <c>&amp;</c>, <c>=</c>, <c>+</c> and <c>#</c> are escaped all the same.
/// </summary>
[AttributeUsage(AttributeTargets.Method | AttributeTargets.Parameter, Inherited = false)]
public sealed class AllowReservedAttribute : Attribute;
