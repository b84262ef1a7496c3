using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Plait.Buffers;
using Plait.CompilerServices;
using Plait.Protocol;
using Plait.Streaming;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>One response of a stream, with the parser that its content type calls for.</summary>
internal sealed class StreamConnection : IDisposable
{
    private readonly StreamPlan _plan;
    private readonly EventSourceState _state;
    private readonly Response _response;
    private readonly ItemParser _parser;
    private readonly BodyFeed _feed;
    private readonly AttemptCounter _attempts;
    private readonly bool _isReconnect;
    private bool _hasEnded;

    private StreamConnection(StreamPlan plan, EventSourceState state, Response response, ItemParser parser, AttemptCounter attempts, bool isReconnect)
    {
        _plan = plan;
        _state = state;
        _response = response;
        _parser = parser;
        _attempts = attempts;
        _isReconnect = isReconnect;
        Events = parser as EventStreamParser;
        OpenedAt = plan.Time.GetTimestamp();

        // An event stream is UTF-8 whatever it declares.
        _feed = new BodyFeed(response, parser.Input, isAlwaysUtf8: Events is not null, plan);
    }

    /// <summary>A stream that is dropped in the middle of an enumeration would hold its slot for ever.</summary>
    ~StreamConnection() => _response.DisposeFromFinalizer();

    public EventStreamParser? Events { get; }

    public ReadOnlySpan<byte> Data => _parser.Data;

    public bool IsJsonArray => _parser is JsonArrayParser;

    public string? LastEventId => Events is null ? null : _state.GetLastEventId();

    public long OpenedAt { get; }

    public bool HasDelivered { get; private set; }

    public bool HasSeenEndMarker { get; private set; }

    /// <summary>What broke the body, if it did not end normally.</summary>
    public Exception? Failure { get; private set; }

    private ApiCall Call => _plan.Call;

    /// <summary>Sends the request, within the call's timeout. Returns null if the server says that there is no stream.</summary>
    public static async ValueTask<StreamConnection?> OpenAsync(
        StreamPlan plan,
        EventSourceState state,
        StreamConnection? previous,
        CancellationToken cancellation)
    {
        var request = plan.Call.Request.Clone();
        request.StaleCredentials = previous?._response.Credentials;
        request.Attempts = previous?._attempts ?? new AttemptCounter();
        AddLastEventId(request, state);

        var deadline = new Deadline();
        request.TimeLimit = deadline;
        var token = deadline.Start(plan.Call.Timeout, plan.Time, cancellation);
        Response? response = null;

        try
        {
            response = await plan.Call.SendAsync(request, token).ConfigureAwait(false);

            if (await ChooseParserAsync(plan, state, response, token).ConfigureAwait(false) is not { } parser)
            {
                return null;
            }

            response.IsHandedOver = true;
            return new StreamConnection(plan, state, response, parser, request.Attempts, isReconnect: previous is not null);
        }
        catch (Exception error) when (deadline.Explain(error, request) is { } explained)
        {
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

    public Task AnnounceAsync(CancellationToken cancellation) =>
        _plan.Options.OnOpened?.Invoke(new StreamOpened(_isReconnect, LastEventId, HeaderList.CopyOf(_response.Fields)), cancellation)
        ?? Task.CompletedTask;

    /// <summary>Moves to the next item that has already arrived.</summary>
    public bool MoveNext()
    {
        try
        {
            if (HasSeenEndMarker || !_parser.MoveNext())
            {
                return false;
            }
        }
        catch (JsonException error)
        {
            throw ApiErrors.ForBody(Call, _response, _parser.Input.Span, "is not a whole JSON array", error);
        }
        catch (FormatException error)
        {
            throw ApiErrors.ForBody(Call, _response, body: [], error.Message, cause: null);
        }

        HasDelivered = true;
        HasSeenEndMarker = _plan.EndMarker is { } marker && Data.SequenceEqual(marker);
        return !HasSeenEndMarker;
    }

    /// <summary>Waits for more of the body. Returns false when <see cref="MoveNext"/> can find nothing more.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken cancellation)
    {
        if (_hasEnded || HasSeenEndMarker)
        {
            return false;
        }

        try
        {
            _hasEnded = !await _feed.FillAsync(cancellation).ConfigureAwait(false);
        }
        catch (FormatException error)
        {
            throw ApiErrors.ForBody(Call, _response, body: [], error.Message, cause: null);
        }
        catch (Exception error) when (_plan.Reconnects && Reconnector.IsDrop(error))
        {
            Failure = error;
            return false;
        }

        if (_hasEnded)
        {
            _parser.Complete();
        }

        return true;
    }

    public async ValueTask ReportEndAsync(CancellationToken cancellation)
    {
        if (_plan.Options.OnEnded is not { } onEnded || !(_hasEnded || HasSeenEndMarker))
        {
            return;
        }

        // Trailers follow an end marker at once, or not at all.
        if (!_hasEnded)
        {
            await Patience.TryAsync(token => _response.DrainAsync(token).AsTask(), _plan.Time, cancellation).ConfigureAwait(false);
        }

        onEnded(HeaderList.CopyOf(_response.Trailers));
    }

    public ApiException MissingEndMarker() => MissingEndMarker(_plan, _response);

    public ApiEventException Undecodable(string typeName, Exception? cause)
    {
        var id = LastEventId is null ? "" : $" with the id '{PeerText.Printable(_state.LastEventId.Span, maxLength: 80)}'";
        var problem = Utf8.IsValid(Data) ? $"does not read as {typeName}" : "is not valid UTF-8";
        var message = $"{ApiErrors.Describe(Call.Request)} sent an {(Events is null ? "item" : "event")}{id} that {problem}.";
        var failure = ApiErrors.Failure(Call, _response, body: [], message, cause, isCut: false);
        var limit = Call.Endpoint.Options.MaxErrorBodySize;

        failure = failure with
        {
            Content = Encoding.UTF8.GetString(Data[..Math.Min(Data.Length, limit)]),
            IsTruncated = Data.Length > limit,
        };

        return new ApiEventException(failure, LastEventId, Events?.EventType);
    }

    public void Dispose()
    {
        _response.Dispose();
        GC.SuppressFinalize(this);
    }

    private static ApiException MissingEndMarker(StreamPlan plan, Response response) =>
        ApiErrors.ForBody(plan.Call, response, body: [], "ended without the end marker, so it may be incomplete", cause: null);

    private static void AddLastEventId(Request request, EventSourceState state)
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

    private static async ValueTask<ItemParser?> ChooseParserAsync(
        StreamPlan plan,
        EventSourceState state,
        Response response,
        CancellationToken cancellation)
    {
        var call = plan.Call;
        var limit = call.Endpoint.Options.MaxEventSize;

        if (!response.IsSuccess)
        {
            throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);
        }

        if (response.Status == 204)
        {
            return plan.EndMarker is null ? null : throw MissingEndMarker(plan, response);
        }

        return MediaType.Of(response.Fields) switch
        {
            { IsEventStream: true } => new EventStreamParser(state, limit),
            _ when plan.RequiresEvents => throw await Unexpected("text/event-stream").ConfigureAwait(false),
            { IsJsonLines: true } => new JsonLinesParser(limit),
            { IsJson: true } => new JsonArrayParser(call.Endpoint.Json.ReaderOptions, limit),
            _ => throw await Unexpected("an event stream, JSON Lines or JSON").ConfigureAwait(false),
        };

        // The body usually explains, but may as well be a mislabelled stream that never ends.
        async ValueTask<ApiException> Unexpected(string expected)
        {
            ApiException? error = null;
            var problem = $"is not {expected}";

            await Patience.TryAsync(
                async token => error = await ApiErrors.ForUnreadBodyAsync(call, response, problem, token).ConfigureAwait(false),
                plan.Time,
                cancellation).ConfigureAwait(false);

            return error ?? ApiErrors.ForBody(call, response, body: [], problem, cause: null);
        }
    }
}
