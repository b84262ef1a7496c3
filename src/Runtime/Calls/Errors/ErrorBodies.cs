using System.Text;
using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>Reads the text of an error as a type that no method declares.</summary>
internal static class ErrorBodies
{
    /// <param name="error">The error.</param>
    /// <param name="endpoint">That of its client, unless it is a fake.</param>
    /// <param name="readers">Those of its call.</param>
    public static T? Read<T>(ApiException error, ApiEndpoint? endpoint, MapperList readers)
    {
        if (error.IsContentTruncated)
        {
            throw new JsonException("Only the start of the body was kept. If it is too long, raise ApiOptions.MaxErrorBodySize.");
        }

        if (error is ApiException<T> declared)
        {
            return declared.Error;
        }

        if (string.IsNullOrWhiteSpace(error.Content))
        {
            return default;
        }

        var body = Encoding.UTF8.GetBytes(error.Content);

        if (endpoint?.Options.Serializer is not { } serializer)
        {
            return new TypedJson<T>(endpoint?.Json ?? JsonCodec.Default, (JsonMapper<T>?)readers.Find(typeof(T))).Read(body);
        }

        try
        {
            // The text is UTF-8 by now, whatever charset the response named.
            using var source = new MemoryStream(body, writable: false);
            return serializer.Deserialize<T>(source, error.Headers["content-type"]?.Split(';')[0]);
        }
        catch (Exception cause) when (cause is not JsonException)
        {
            throw new JsonException($"The body cannot be read as {JsonCodec.NameOf<T>()} by {serializer.GetType().Name}.", cause);
        }
    }
}
