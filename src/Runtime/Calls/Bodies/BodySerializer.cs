namespace Plait;

/// <summary>Reads and writes bodies in a format other than JSON. Its methods are called from many threads at once.</summary>
public abstract class BodySerializer
{
    /// <summary>The Content-Type of what <see cref="Serialize"/> writes.</summary>
    public abstract string ContentType { get; }

    /// <summary>Writes a request's body.</summary>
    /// <typeparam name="T">The type of the parameter.</typeparam>
    /// <param name="destination">A stream in memory.</param>
    /// <param name="value">The argument.</param>
    public abstract void Serialize<T>(Stream destination, T value);

    /// <summary>Reads a response's body. Whatever it throws becomes the cause of an <see cref="ApiException"/>.</summary>
    /// <typeparam name="T">The type of the result.</typeparam>
    /// <param name="source">The whole body, in memory.</param>
    /// <param name="contentType">The response's Content-Type, if it has one.</param>
    public abstract T? Deserialize<T>(Stream source, string? contentType);
}
