using Plait.Protocol;
using Plait.Streaming;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Sends the requests of one enumeration of a stream, and judges their responses.</summary>
internal sealed class StreamOpener(StreamPlan plan, EventSourceState state)
{
    private readonly AttemptCounter _attempts = new();

    /// <summary>Sends the request, within the call's timeout. Returns null if the server says that there is no stream.</summary>
    public async ValueTask<StreamConnection?> OpenAsync(StreamConnection? previous, CancellationToken cancellation)
    {
        var deadline = new Deadline();
        var request = plan.Call.Request.Clone();
        request.StaleCredentials = previous?.Credentials;
        request.Attempts = _attempts;
        request.TimeLimit = deadline;
        AddLastEventId(request);

        var token = deadline.Start(plan.Call.Timeout, plan.Time, cancellation);
        var watch = new CallWatch(plan.Call.Endpoint.Options);
        Response? response = null;

        try
        {
            response = await plan.Call.SendAsync(request, token).ConfigureAwait(false);
            var found = await FindFormatAsync(response, token).ConfigureAwait(false);
            watch.End(request, response, error: null);

            if (found is not { } format)
            {
                return null;
            }

            response.IsHandedOver = true;
            return new StreamConnection(plan, state, response, format, isReconnect: previous is not null);
        }
        catch (Exception error)
        {
            var explained = deadline.Explain(error, request);
            watch.End(request, response, explained ?? error);

            if (explained is null)
            {
                throw;
            }

            throw explained;
        }
        finally
        {
            deadline.Stop(mayReuse: false);

            if (response is { IsHandedOver: false })
            {
                response.Dispose();
            }
        }
    }

    private void AddLastEventId(Request request)
    {
        // No field value can have blanks at its ends (RFC 9110 §5.5).
        var id = state.LastEventId.Span.Trim(" \t"u8);

        if (!FieldRules.IsValidValue(id))
        {
            throw Fault.InvalidRequest("the id of the last event has a control character, which Last-Event-ID cannot carry").ToException();
        }

        if (!id.IsEmpty)
        {
            request.Fields.Add("Last-Event-ID"u8, id);
        }
    }

    private async ValueTask<StreamFormat?> FindFormatAsync(Response response, CancellationToken cancellation)
    {
        var call = plan.Call;
        var failures = new StreamFailures(plan, response, eventId: null, eventType: null);

        if (!response.IsSuccess)
        {
            throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);
        }

        if (response.Status == 204)
        {
            return plan.EndMarker is null ? null : throw failures.MissingEndMarker();
        }

        if (StreamFormats.Of(MediaType.Of(response.Fields), plan) is { } format)
        {
            return format;
        }

        // The body usually explains, but may as well be a mislabelled stream that never ends.
        var problem = plan.Reconnects || plan.SkipsUnnamed ? "is not text/event-stream" : "is not an event stream, JSON Lines or JSON";
        ApiException? error = null;

        await Patience.TryAsync(
            async token => error = await ApiErrors.ForUnreadBodyAsync(call, response, problem, token).ConfigureAwait(false),
            plan.Time,
            cancellation).ConfigureAwait(false);

        var isEmpty = error is { IsContentTruncated: false } && string.IsNullOrWhiteSpace(error.Content);
        return isEmpty && plan.MayBeEmpty(response) ? null : throw error ?? failures.ForBody(problem);
    }
}
