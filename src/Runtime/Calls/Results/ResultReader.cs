using System.Runtime.CompilerServices;
using Plait.CompilerServices;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.Calls;

internal delegate ValueTask<T> ReadResult<T>(ApiCall call, Response response, CancellationToken cancellation);

/// <summary>Reads responses whose body is of no interest.</summary>
internal static class ResultReader
{
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public static async ValueTask<bool> DiscardAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        if (!response.IsSuccess)
        {
            throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);
        }

        // Read to its end all the same: a body that is cut is no success, and trailers come after it.
        await response.DrainAsync(cancellation).ConfigureAwait(false);
        return true;
    }

    public static async ValueTask<ApiResponse> DescribeAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        if (!response.IsSuccess)
        {
            return new ApiResponse(call.Request, response, await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false));
        }

        await DiscardAsync(call, response, cancellation).ConfigureAwait(false);
        return new ApiResponse(call.Request, response, error: null);
    }
}

/// <summary>Reads a response's body as a stream, bytes, text or a serialized value, as its type says.</summary>
internal static class ResultReader<T>
{
    /// <summary>A type parameter that turns out to be <c>int?</c> can be null, however it was declared.</summary>
    private static readonly bool IsNullableValue = Nullable.GetUnderlyingType(typeof(T)) is not null;

    public static ReadResult<T> Required { get; } = static (call, response, token) => ReadAsync(call, response, IsNullableValue, token);

    public static ReadResult<T> Optional { get; } = static (call, response, token) => ReadAsync(call, response, allowsNull: true, token);

    public static ReadResult<ApiResponse<T>> Described { get; } = DescribeAsync;

    /// <exception cref="FormatException">The body cannot be read as this type.</exception>
    public static bool TryConvert(ApiCall call, Response response, ReadOnlySpan<byte> body, out T? value)
    {
        if (typeof(T) == typeof(byte[]))
        {
            value = (T)(object)BytesOf(call, body);
            return !body.IsEmpty;
        }

        if (typeof(T) == typeof(ReadOnlyMemory<byte>))
        {
            value = (T)(object)new ReadOnlyMemory<byte>(BytesOf(call, body));
            return !body.IsEmpty;
        }

        if (typeof(T) == typeof(string))
        {
            value = (T)(object)(body.IsEmpty ? "" : TextBodies.Read(body, response.Fields));
            return !body.IsEmpty;
        }

        return BodyCodec.TryRead(call, body, response.Fields, out value);
    }

    /// <summary>A 204 is an empty page, whatever the page's type. No other empty body may pass for the end, not even for Refit's sake.</summary>
    public static async ValueTask<T> ReadPageAsync(ApiCall call, Response response, bool allowsNull, CancellationToken cancellation)
    {
        var page = await ReadAsync(call, response, allowsNull: default(T) is null || HasNoContent(call, response), cancellation).ConfigureAwait(false);

        return page is not null || allowsNull || HasNoContent(call, response)
            ? page
            : throw ApiErrors.ForBody(call, response, [], $"holds no {JsonCodec.NameOf<T>()}; to take that for an empty page, make it nullable", cause: null);
    }

    private static async ValueTask<ApiResponse<T>> DescribeAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        if (!response.IsSuccess)
        {
            return new ApiResponse<T>(call.Request, response, default, await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false));
        }

        try
        {
            // No content is null, but must not pass for 0 or false.
            var content = await ReadAsync(call, response, allowsNull: default(T) is null || call.Request.Method == "HEAD", cancellation).ConfigureAwait(false);
            return new ApiResponse<T>(call.Request, response, content, error: null);
        }
        catch (ApiException error)
        {
            return new ApiResponse<T>(call.Request, response, default, error);
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private static async ValueTask<T> ReadAsync(ApiCall call, Response response, bool allowsNull, CancellationToken cancellation)
    {
        if (!response.IsSuccess)
        {
            throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);
        }

        if (typeof(T) == typeof(Stream) && !(allowsNull && HasNoContent(call, response)))
        {
            response.IsHandedOver = true;
            return (T)(object)new ResponseStream(response, call.Request.IsConnect);
        }

        var limit = call.Endpoint.Options.MaxBufferedBodySize;
        var body = await response.CollectAsync(limit, cancellation).ConfigureAwait(false);

        return body.Length <= limit
            ? Convert(call, response, body.Span, allowsNull)
            : throw Fault.Limit("bytes in a buffered body", limit, "ApiOptions.MaxBufferedBodySize").ToException();
    }

    private static T Convert(ApiCall call, Response response, ReadOnlySpan<byte> body, bool allowsNull)
    {
        T? value;

        try
        {
            var hasValue = TryConvert(call, response, body, out value);

            if (hasValue && call.Unquotes && value is string text)
            {
                value = (T?)(object?)BodyCodec.Unquote(text, response.Fields);
                hasValue = value is not null;
            }

            if (value is OpenUnion union)
            {
                union.Status = response.Status;
            }

            if (hasValue)
            {
                return value!;
            }
        }
        catch (FormatException error)
        {
            throw ApiErrors.ForBody(call, response, body, error.Message, error.InnerException);
        }

        if (call.Endpoint.IsRefitCompatible)
        {
            return value is string ? value : default!;
        }

        if (allowsNull)
        {
            return default!;
        }

        // Empty text and empty bytes are values, unless the status says that there is no content at all.
        return value is string or byte[] or ReadOnlyMemory<byte> && !HasNoContent(call, response)
            ? value
            : throw ApiErrors.ForBody(call, response, body, $"holds no {JsonCodec.NameOf<T>()}; to allow that, make the result nullable", cause: null);
    }

    private static byte[] BytesOf(ApiCall call, ReadOnlySpan<byte> body) => (call.Endpoint.IsRefitCompatible ? RefitTexts.ReadBase64(body) : null) ?? body.ToArray();

    private static bool HasNoContent(ApiCall call, Response response) => response.Status is 204 or 205 && !call.Request.IsConnect;
}
