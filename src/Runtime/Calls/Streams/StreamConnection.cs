using System.Text.Json;
using Plait.Buffers;
using Plait.Streaming;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>One response of a stream, with the parser that its content type and its first bytes call for.</summary>
internal sealed class StreamConnection : IDisposable
{
    private readonly StreamPlan _plan;
    private readonly EventSourceState _state;
    private readonly Response _response;
    private readonly StreamFormat _format;
    private readonly BodyFeed _feed;
    private readonly bool _isReconnect;

    /// <summary>Null until enough of the body has arrived to choose it.</summary>
    private ItemParser? _parser;

    /// <summary>The parser's input, or the start of the body while there is no parser.</summary>
    private ByteBuffer _input;
    private bool _isBlank = true;
    private bool _hasEnded;

    public StreamConnection(StreamPlan plan, EventSourceState state, Response response, StreamFormat format, bool isReconnect)
    {
        _plan = plan;
        _state = state;
        _response = response;
        _format = format;
        _isReconnect = isReconnect;
        _parser = StreamFormats.TryCreateParser(format, start: [], isAll: false, plan, state);
        _input = _parser?.Input ?? new ByteBuffer();
        Events = _parser as EventStreamParser;
        OpenedAt = plan.Time.GetTimestamp();

        // An event stream is UTF-8 whatever it declares.
        _feed = new BodyFeed(response, isAlwaysUtf8: Events is not null, plan);
    }

    /// <summary>A stream that is dropped in the middle of an enumeration would hold its slot for ever.</summary>
    ~StreamConnection() => _response.DisposeFromFinalizer();

    public StreamPlan Plan => _plan;

    public EventStreamParser? Events { get; private set; }

    /// <summary>Valid once <see cref="MoveNext"/> has found an item.</summary>
    public ItemParser Parser => _parser!;

    public string? LastEventId => Events is null ? null : _state.GetLastEventId();

    public byte[]? Credentials => _response.Credentials;

    public long OpenedAt { get; }

    public bool HasDelivered { get; private set; }

    /// <summary>Whether the stream is known to be whole: by its end marker, or by a response that needs none.</summary>
    public bool IsFinal { get; private set; }

    /// <summary>What broke the body, if it did not end normally.</summary>
    public Exception? Failure { get; private set; }

    public StreamFailures Failures => new(_plan, _response, LastEventId, Events?.EventType);

    public Task AnnounceAsync(CancellationToken cancellation) =>
        _plan.Options.OnOpened?.Invoke(new StreamOpened(_isReconnect, LastEventId, HeaderList.CopyOf(_response.Fields)), cancellation)
        ?? Task.CompletedTask;

    /// <summary>Moves to the next item that has already arrived.</summary>
    public bool MoveNext()
    {
        try
        {
            if (IsFinal || _parser is null || !_parser.MoveNext())
            {
                return false;
            }
        }
        catch (JsonException error)
        {
            throw Failures.ForBody(_parser is JsonArrayParser ? "is not a whole JSON array" : "is not a sequence of whole JSON values", _input.Span, error);
        }
        catch (FormatException error)
        {
            throw Failures.ForBody(error.Message);
        }
        catch (StrayTextException stray)
        {
            throw Failures.Stray(stray);
        }

        HasDelivered = true;
        IsFinal = _plan.EndMarker is { } marker && _parser.Data.SequenceEqual(marker) && (_plan.Reconnects || Events is not { IsErrorEvent: true });
        return !IsFinal;
    }

    /// <summary>Waits for more of the body. Returns false when <see cref="MoveNext"/> can find nothing more.</summary>
    public async ValueTask<bool> FillAsync(CancellationToken cancellation)
    {
        if (_hasEnded || IsFinal)
        {
            // A JSON document shows its own end.
            IsFinal |= _format == StreamFormat.Json && Events is null && !_isBlank;
            return false;
        }

        try
        {
            _hasEnded = !await _feed.FillAsync(_input, cancellation).ConfigureAwait(false);
        }
        catch (FormatException error)
        {
            throw Failures.ForBody(error.Message);
        }
        catch (Exception error) when (_plan.Reconnects && Reconnector.IsDrop(error))
        {
            Failure = error;
            return false;
        }
        catch (HttpRequestException) when (Events is not null)
        {
            ThrowIfErrorIsPending(Events);
            throw;
        }

        _isBlank = _isBlank && StreamFormats.IsBlank(_input.Span);
        ChooseParser();

        if (_hasEnded)
        {
            JudgeEmptyBody();
            _parser!.Complete();
        }

        return true;
    }

    public async ValueTask ReportEndAsync(CancellationToken cancellation)
    {
        if (_plan.Options.OnEnded is not { } onEnded || !(_hasEnded || IsFinal))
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

    public void Dispose()
    {
        _response.Dispose();
        GC.SuppressFinalize(this);
    }

    private void ThrowIfErrorIsPending(EventStreamParser events)
    {
        try
        {
            events.ThrowIfErrorIsPending();
        }
        catch (StrayTextException stray)
        {
            throw Failures.Stray(stray);
        }
    }

    private void ChooseParser()
    {
        if (_parser is not null)
        {
            return;
        }

        _parser = StreamFormats.TryCreateParser(_format, _input.Span, _hasEnded, _plan, _state);

        if (_parser is not null)
        {
            _parser.Input.SwapWith(_input);
            _input = _parser.Input;
            Events = _parser as EventStreamParser;
        }
        else if (_isBlank)
        {
            // Gateways send blanks to keep a slow answer alive.
            _input.Clear();
        }
    }

    private void JudgeEmptyBody()
    {
        if (!_isBlank)
        {
            return;
        }

        IsFinal = _plan.MayBeEmpty(_response);

        // A watch in which nothing happened is sent as it goes, and so has no length. A document has one.
        var needsContent = _format == StreamFormat.MislabelledEvents || (_format == StreamFormat.Json && _response.Fields.Contains("content-length"u8));

        if (needsContent && !IsFinal)
        {
            throw Failures.ForBody("is empty");
        }
    }
}
