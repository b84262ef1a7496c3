using System.ComponentModel;
using System.Net.ServerSentEvents;
using System.Text;
using Plait.Calls;

namespace Plait.CompilerServices;

/// <summary>For generated code: describes a result that is a stream. Each enumeration sends the request anew.</summary>
/// <typeparam name="T">The type of the payloads.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StreamBuilder<T>
{
    private readonly ApiCall _call;
    private readonly ItemDecoder<T> _decoder;
    private StreamPlan _plan;

    internal StreamBuilder(ApiCall call, StreamOptions options)
    {
        _call = call;
        _decoder = new ItemDecoder<T>(call);
        _plan = new StreamPlan(call, options) { HasListItems = ItemDecoder<T>.HasListItems };
    }

    /// <summary>Asks for server-sent events. A stream that reconnects takes nothing else.</summary>
    public StreamBuilder<T> Events(bool reconnect, string? endMarker = null)
    {
        _plan = _plan with
        {
            AsksForEvents = true,
            Reconnects = reconnect,
            EndMarker = endMarker is null ? null : Encoding.UTF8.GetBytes(endMarker),
        };

        return this;
    }

    /// <summary>Delivers the events of this name, as this type. Events that are not named so are then skipped.</summary>
    public StreamBuilder<T> On<TEvent>(string name)
        where TEvent : T
    {
        _decoder.Map<TEvent>(name);
        _plan = _plan with { AsksForEvents = true, SkipsUnnamed = _decoder.SkipsUnnamed };
        return this;
    }

    /// <summary>Makes the events of this name fail the stream, with their data as this type. The first for a name wins.</summary>
    public StreamBuilder<T> OnError<TError>(string name)
    {
        _plan = _plan with { DeclaredErrors = _plan.DeclaredErrors ?? [] };
        _plan.DeclaredErrors.TryAdd(name, StreamFailures.TryCreateTyped<TError>);
        return this;
    }

    /// <summary>Lets the stream end without its end marker.</summary>
    public StreamBuilder<T> AllowMissingEndMarker()
    {
        _plan = _plan with { IsEndMarkerOptional = true };
        return this;
    }

    /// <summary>Lets an item be null.</summary>
    public StreamBuilder<T> AllowNull()
    {
        _decoder.AllowsNull = true;
        return this;
    }

    /// <summary>Gives the payloads.</summary>
    public IAsyncEnumerable<T> ReadAsync(CancellationToken cancellation) => Read(static (payload, _) => payload, cancellation);

    /// <summary>Gives the payloads with the name and id of their events.</summary>
    public IAsyncEnumerable<SseItem<T>> ReadEventsAsync(CancellationToken cancellation)
    {
        _decoder.GivesNames = true;

        return Read(
            static (payload, connection) => new SseItem<T>(payload, connection.Events?.EventType)
            {
                EventId = connection.LastEventId,
                ReconnectionInterval = connection.Events?.Retry,
            },
            cancellation);
    }

    private ItemSequence<T, TResult> Read<TResult>(Func<T, StreamConnection, TResult> project, CancellationToken cancellation)
    {
        _call.FinishRequest();
        _call.DropBuilders();
        _plan.FinishRequest();
        return new ItemSequence<T, TResult>(_plan, _decoder, project, cancellation);
    }
}
