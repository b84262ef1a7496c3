using System.Globalization;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace HueEmulator;

/// <summary>
/// The bridge's event stream: one greeting, and after that only changes. These come in at most one message an interval,
/// in which only the last value of a property survives.
/// </summary>
internal sealed class EventFeed : IDisposable
{
    private readonly Lock _gate = new();
    private readonly EmulatorOptions _options;
    private readonly Timer _timer;
    private readonly List<Channel<Message>> _subscribers = [];
    private readonly List<Message> _recent = [];
    private readonly List<JsonObject> _pending = [];
    private bool _isHoldingBack;
    private int _sequence;

    public EventFeed(EmulatorOptions options)
    {
        _options = options;
        _timer = new Timer(_ => Flush());
    }

    public void Publish(JsonObject update)
    {
        lock (_gate)
        {
            if (_pending.Find(other => other.Text("id") == update.Text("id")) is { } earlier)
            {
                earlier.Merge(update);
            }
            else
            {
                _pending.Add(update);
            }
        }
    }

    /// <summary>Sends what one command has published, unless the last message was too recent.</summary>
    public void EndCommand()
    {
        lock (_gate)
        {
            if (!_isHoldingBack)
            {
                Flush();
            }
        }
    }

    public async Task ServeAsync(HttpContext context)
    {
        var isStream = context.Request.Headers.Accept.ToString().Contains("text/event-stream", StringComparison.Ordinal);
        var subscriber = Subscribe(context.Request.Headers[isStream ? "Last-Event-ID" : "If-None-Match"]);

        try
        {
            await (isStream ? StreamAsync(subscriber, context.Response, context.RequestAborted) : LongPollAsync(subscriber, context.Response, context.RequestAborted));
        }
        finally
        {
            lock (_gate)
            {
                _subscribers.Remove(subscriber);
            }
        }
    }

    /// <summary>A restart loses what was kept for replay.</summary>
    public void Forget()
    {
        lock (_gate)
        {
            _recent.Clear();
            _pending.Clear();
        }
    }

    public void Dispose() => _timer.Dispose();

    private static async Task StreamAsync(ChannelReader<Message> messages, HttpResponse response, CancellationToken cancellation)
    {
        response.ContentType = "text/event-stream; charset=utf-8";
        await response.WriteAsync(": hi\n\n", cancellation);

        await foreach (var message in messages.ReadAllAsync(cancellation))
        {
            await response.WriteAsync($"id: {message.Id}\ndata: {message.Json}\n\n", cancellation);
        }
    }

    private static async Task LongPollAsync(ChannelReader<Message> messages, HttpResponse response, CancellationToken cancellation)
    {
        var message = await messages.ReadAsync(cancellation);
        response.ContentType = "application/json";
        response.Headers.ETag = message.Id;
        await response.WriteAsync(message.Json, cancellation);
    }

    /// <summary>An id that is no longer kept gets all that is, with no word of the gap.</summary>
    private Channel<Message> Subscribe(string? lastId)
    {
        var subscriber = Channel.CreateUnbounded<Message>();

        lock (_gate)
        {
            foreach (var missed in _recent.Skip(lastId is null ? _recent.Count : _recent.FindIndex(message => message.Id == lastId) + 1))
            {
                subscriber.Writer.TryWrite(missed);
            }

            _subscribers.Add(subscriber);
        }

        return subscriber;
    }

    private void Flush()
    {
        lock (_gate)
        {
            _isHoldingBack = _pending.Count > 0 && _options.BatchInterval > TimeSpan.Zero && _timer.Change(_options.BatchInterval, Timeout.InfiniteTimeSpan);

            if (_pending.Count == 0)
            {
                return;
            }

            var now = DateTimeOffset.UtcNow;

            var @event = new JsonObject
            {
                ["creationtime"] = now.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture),
                ["data"] = new JsonArray([.. _pending]),
                ["id"] = Guid.NewGuid().ToString(),
                ["type"] = "update",
            };

            var message = new Message($"{now.ToUnixTimeSeconds()}:{_sequence++}", $"[{@event.ToJsonString()}]");
            _pending.Clear();
            _recent.Add(message);
            _recent.RemoveRange(0, Math.Max(0, _recent.Count - _options.ReplayDepth));
            _subscribers.ForEach(subscriber => subscriber.Writer.TryWrite(message));
        }
    }

    private sealed record Message(string Id, string Json);
}
