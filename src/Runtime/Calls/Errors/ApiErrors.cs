using System.Net;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Everything that an <see cref="ApiException"/> holds.</summary>
internal sealed record ApiFailure(string Message, HttpMethod Method, string Route, int Status, HeaderList Headers, string Content)
{
    public required FinalAddress Address { get; init; }

    public required ApiEndpoint Endpoint { get; init; }

    /// <summary>The generated readers of the call's types.</summary>
    public required MapperList Readers { get; init; }

    public string? ReasonPhrase { get; init; }

    public bool IsTruncated { get; init; }

    public ApiProblem? Problem { get; init; }

    public Exception? Cause { get; init; }
}

/// <summary>Returns null if the body does not read as the declared type.</summary>
internal delegate ApiException? CreateTypedError(ApiCall call, Response response, ReadOnlySpan<byte> body, ApiFailure failure);

/// <summary>An error type for one status, or with 0 for any.</summary>
internal readonly record struct DeclaredError(int Status, CreateTypedError Create);

/// <summary>Makes the exceptions for responses that are no result.</summary>
internal static class ApiErrors
{
    /// <summary>The route stands in for the URL, whose path and query may both hold secrets.</summary>
    public static string Describe(Request request) => $"{request.Method} {request.Template} at {request.Origin}";

    public static async ValueTask<ApiException> ForStatusAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        var (body, cause) = await ReadStartAsync(call, response, cancellation).ConfigureAwait(false);
        var failure = Failure(call, response, body.Span, $"{Answered(call, response)}.", cause, isCut: cause is not null);

        foreach (var declared in call.DeclaredErrors)
        {
            if (declared.Status == response.Status || declared.Status == 0)
            {
                return (failure.IsTruncated ? null : declared.Create(call, response, body.Span, failure)) ?? new ApiException(failure);
            }
        }

        return new ApiException(failure);
    }

    /// <summary>For a success status with a body that is of no use, and that has not been read yet.</summary>
    public static async ValueTask<ApiException> ForUnreadBodyAsync(ApiCall call, Response response, string problem, CancellationToken cancellation)
    {
        var (body, cause) = await ReadStartAsync(call, response, cancellation).ConfigureAwait(false);
        return new ApiException(Failure(call, response, body.Span, BodyMessage(call, response, problem), cause, isCut: cause is not null));
    }

    public static ApiException ForBody(ApiCall call, Response response, ReadOnlySpan<byte> body, string problem, Exception? cause) =>
        new(Failure(call, response, body, BodyMessage(call, response, problem), cause, isCut: false));

    public static ApiException? TryCreateTyped<TError>(ApiCall call, Response response, ReadOnlySpan<byte> body, ApiFailure failure)
    {
        try
        {
            return ResultReader<TError>.TryConvert(call, response, body, out var error) ? new ApiException<TError>(failure, error!) : null;
        }
        catch (FormatException error)
        {
            return new ApiException(failure with { Cause = error.InnerException });
        }
    }

    public static ApiFailure Failure(ApiCall call, Response response, ReadOnlySpan<byte> body, string message, Exception? cause, bool isCut)
    {
        var limit = call.Endpoint.Options.MaxErrorBodySize;
        var content = TextBodies.ReadLeniently(body[..Math.Min(body.Length, limit)], response.Fields);
        var request = call.Request;

        return new ApiFailure(message, new HttpMethod(request.Method), request.Template ?? "", response.Status, HeaderList.CopyOf(response.Fields), content)
        {
            Address = new FinalAddress(request, response),
            Endpoint = call.Endpoint,
            Readers = call.CopyReaders(),
            ReasonPhrase = response.ReasonPhrase,
            IsTruncated = isCut || body.Length > limit,
            Problem = MediaType.Of(response.Fields).Name == ApiProblem.MediaType ? ApiProblem.Parse(content) : null,
            Cause = cause,
        };
    }

    private static string Answered(ApiCall call, Response response)
    {
        var status = (HttpStatusCode)response.Status;
        return $"{Describe(call.Request)} answered {response.Status}{(Enum.IsDefined(status) ? $" ({status})" : "")}";
    }

    private static string BodyMessage(ApiCall call, Response response, string problem)
    {
        var type = response.Fields.TryGet("content-type"u8, out var value) ? $" ({PeerText.Printable(value, maxLength: 80)})" : "";
        return $"{Answered(call, response)}, but its body{type} {problem}.";
    }

    /// <summary>Reads just past the limit. The status is the news, so a body that breaks is kept as far as it came.</summary>
    private static async ValueTask<(ByteBuffer Body, Exception? Cause)> ReadStartAsync(ApiCall call, Response response, CancellationToken cancellation)
    {
        var body = new ByteBuffer();

        try
        {
            while (body.Length <= call.Endpoint.Options.MaxErrorBodySize
                && await response.ReadAsync(body.GetMemory(1024), cancellation).ConfigureAwait(false) is > 0 and var count)
            {
                body.Advance(count);
            }

            return (body, null);
        }
        catch (HttpRequestException error) when (!cancellation.IsCancellationRequested)
        {
            return (body, error);
        }
    }
}
