using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Streaming;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Returns null if the data does not read as the declared type.</summary>
internal delegate ApiException? CreateEventError(ApiCall call, ReadOnlySpan<byte> data, ApiFailure failure);

/// <summary>Makes the exceptions for what goes wrong inside one response of a stream. Each has the server's text as its content.</summary>
internal readonly struct StreamFailures(StreamPlan plan, Response response, string? eventId, string? eventType)
{
    public static ApiException? TryCreateTyped<TError>(ApiCall call, ReadOnlySpan<byte> data, ApiFailure failure)
    {
        try
        {
            var error = typeof(TError) == typeof(string) ? (TError)(object)Encoding.UTF8.GetString(data) : call.JsonReader<TError>().Read(data);
            return error is null ? null : new ApiException<TError>(failure, error);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The server says that it has failed.</summary>
    /// <param name="name">The event's name. A report that is no event of its own counts as one named "error".</param>
    /// <param name="text">What it says.</param>
    public ApiException Reported(string name, ReadOnlySpan<byte> text)
    {
        var failure = Failure("reported an error in its stream", text, cause: null);
        var declared = plan.DeclaredErrors?.GetValueOrDefault(name);
        return declared?.Invoke(plan.Call, text, failure) ?? new ApiEventException(failure, eventId, eventType);
    }

    public ApiException Stray(StrayTextException stray) => stray.IsErrorReport
        ? Reported(ErrorMember.Name, stray.Text)
        : new ApiEventException(Failure("ended with text that is no whole event", stray.Text, cause: null), eventId, eventType);

    public ApiEventException Undecodable(ReadOnlySpan<byte> data, string typeName, Exception? cause)
    {
        var id = eventId is null ? "" : $" with the id '{PeerText.Printable(Encoding.UTF8.GetBytes(eventId), maxLength: 80)}'";
        var problem = Utf8.IsValid(data) ? $"does not read as {typeName}{JsonCodec.Locate(cause)}" : "is not valid UTF-8";
        return new ApiEventException(Failure($"sent an {(eventType is null ? "item" : "event")}{id} that {problem}", data, cause), eventId, eventType);
    }

    public ApiException MissingEndMarker() => ForBody("ended without the end marker, so it may be incomplete");

    public ApiException ForBody(string problem, ReadOnlySpan<byte> text = default, Exception? cause = null) =>
        ApiErrors.ForBody(plan.Call, response, text, problem, cause);

    /// <summary>The text is UTF-8 by now, whatever the response declares.</summary>
    private ApiFailure Failure(string what, ReadOnlySpan<byte> text, Exception? cause)
    {
        var call = plan.Call;
        var limit = call.Endpoint.Options.MaxErrorBodySize;

        return ApiErrors.Failure(call, response, body: [], $"{ApiErrors.Describe(call.Request)} {what}.", cause, isCut: false) with
        {
            Content = Encoding.UTF8.GetString(text[..Math.Min(text.Length, limit)]),
            IsTruncated = text.Length > limit,
        };
    }
}
