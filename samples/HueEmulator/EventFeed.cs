using System.Globalization;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;

namespace HueEmulator;

/// <summary>The bridge's event stream: one greeting, and after that only changes.</summary>
internal sealed class EventFeed
{
    private readonly Lock _gate = new();
    private readonly List<Channel<string>> _subscribers = [];
    private int _sequence;

    public void Publish(JsonObject update)
    {
        var now = DateTimeOffset.UtcNow;

        var @event = new JsonObject
        {
            ["creationtime"] = now.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture),
            ["data"] = new JsonArray(update),
            ["id"] = Guid.NewGuid().ToString(),
            ["type"] = "update",
        };

        lock (_gate)
        {
            var message = $"id: {now.ToUnixTimeSeconds()}:{_sequence++}\ndata: [{@event.ToJsonString()}]\n\n";
            _subscribers.ForEach(subscriber => subscriber.Writer.TryWrite(message));
        }
    }

    public async Task ServeAsync(HttpResponse response, CancellationToken cancellation)
    {
        var subscriber = Channel.CreateUnbounded<string>();
        subscriber.Writer.TryWrite(": hi\n\n");

        lock (_gate)
        {
            _subscribers.Add(subscriber);
        }

        try
        {
            response.ContentType = "text/event-stream; charset=utf-8";

            await foreach (var message in subscriber.Reader.ReadAllAsync(cancellation))
            {
                await response.WriteAsync(message, cancellation);
            }
        }
        finally
        {
            lock (_gate)
            {
                _subscribers.Remove(subscriber);
            }
        }
    }
}
