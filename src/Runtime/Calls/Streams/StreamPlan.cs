using System.Text;
using Plait.CompilerServices;
using Plait.Protocol;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>What every enumeration of one stream call shares. Its call never goes back to the pool.</summary>
internal sealed record StreamPlan(ApiCall Call, StreamOptions Options)
{
    public bool AsksForEvents { get; init; }

    /// <summary>Whether the method names the events that it takes, and "message" is not among them.</summary>
    public bool SkipsUnnamed { get; init; }

    /// <summary>Whether an item is itself a JSON array.</summary>
    public required Func<ApiCall, bool> HasListItems { get; init; }

    /// <summary>By the name of their event.</summary>
    public Dictionary<string, CreateEventError>? DeclaredErrors { get; init; }

    public bool Reconnects { get; init; }

    public byte[]? EndMarker { get; init; }

    public bool IsEndMarkerOptional { get; init; }

    /// <summary>The id to start after: that of the options, or else of the caller's own header.</summary>
    public byte[] FirstEventId { get; private set; } = [];

    public TimeProvider Time => Call.Endpoint.Options.TimeProvider;

    /// <summary>An empty 202 says that there is nothing to tell, as when MCP takes a notification.</summary>
    public bool MayBeEmpty(Response response) => response.Status == 202 && !Reconnects;

    public void FinishRequest()
    {
        var request = Call.Request;

        // WHATWG HTML §9.2.2
        if (AsksForEvents && !request.Fields.Contains("accept"u8))
        {
            request.Fields.Add("Accept"u8, "text/event-stream"u8);
        }

        if (AsksForEvents && !request.Fields.Contains("cache-control"u8))
        {
            request.Fields.Add("Cache-Control"u8, "no-cache"u8);
        }

        request.Fields.TryGet("last-event-id"u8, out var ownHeader);
        FirstEventId = Options.LastEventId is { } id ? Encoding.UTF8.GetBytes(id) : ownHeader.ToArray();
        request.Fields.Remove("last-event-id"u8);

        if (!FieldRules.IsValidValue(FirstEventId))
        {
            throw new ArgumentException("StreamOptions.LastEventId has a character that the header 'Last-Event-ID' cannot carry.");
        }
    }
}
