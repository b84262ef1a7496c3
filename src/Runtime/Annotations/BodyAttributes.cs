namespace Plait;

/// <summary>How an argument becomes a request body.</summary>
public enum BodySerializationMethod
{
    /// <summary>Text, bytes, streams, files and HttpContent go as they are; anything else is serialized.</summary>
    Default = 0,

    /// <summary>The serializer writes it, even if it is text or bytes.</summary>
    Serialized = 1,

    /// <summary>An object's properties or a dictionary's entries, as <c>application/x-www-form-urlencoded</c>.</summary>
    UrlEncoded = 2,
}

/// <summary>Sends the argument as the request's body. Null sends none.</summary>
/// <param name="serializationMethod">How the argument becomes a body.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class BodyAttribute(BodySerializationMethod serializationMethod = BodySerializationMethod.Default) : Attribute
{
    /// <summary>How the argument becomes a body.</summary>
    public BodySerializationMethod SerializationMethod { get; } = serializationMethod;

    /// <summary>How a form writes the keys of nested objects.</summary>
    public KeyNesting Nesting { get; set; }
}

/// <summary>Gives one field of the method's JSON, form or multipart body a constant value, whatever the argument has there.</summary>
/// <param name="name">The field's name on the wire.</param>
/// <param name="value">A string, a <see cref="bool"/> or an <see cref="int"/>.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class BodyFieldAttribute(string name, object value) : Attribute
{
    /// <summary>The field's name on the wire.</summary>
    public string Name { get; } = name;

    /// <summary>Its value.</summary>
    public object Value { get; } = value;
}

/// <summary>Spreads a model over the parts of a [Multipart] method: a part for each property, files included.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class FormObjectAttribute : Attribute
{
    /// <summary>How the names of nested objects are written.</summary>
    public KeyNesting Nesting { get; set; }
}

/// <summary>Sends the method's unbound parameters as the parts of a <c>multipart/form-data</c> body (RFC 7578).</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class MultipartAttribute : Attribute;

/// <summary>Reports to this <see cref="IProgress{T}"/> of <see cref="TransferProgress"/> as the request's body is sent.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class UploadProgressAttribute : Attribute;

/// <summary>Reports to this <see cref="IProgress{T}"/> of <see cref="TransferProgress"/> as the response's body is read.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class DownloadProgressAttribute : Attribute;
