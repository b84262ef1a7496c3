namespace Plait.Protocol;

/// <summary>The streams that are not closed, their transitions, and the use of identifiers (RFC 9113 §5.1).</summary>
internal sealed class StreamTable(Role role)
{
    private readonly Dictionary<int, SessionStream> _streams = [];

    /// <summary>With one stream left, this is its id. A search would walk every slot that the table has ever used.</summary>
    private long _sumOfIds;

    public int Count => _streams.Count;

    /// <summary>Streams of ours that count toward the peer's SETTINGS_MAX_CONCURRENT_STREAMS (§5.1.2).</summary>
    public int ActiveLocal { get; private set; }

    public int ActiveRemote { get; private set; }

    public int Reserved => Count - ActiveLocal - ActiveRemote;

    public long NextLocalId { get; set; } = role == Role.Client ? 1 : 2;

    public int LastRemoteId { get; set; }

    public bool HasLocalIdsLeft => NextLocalId <= int.MaxValue;

    public bool IsLocal(int id) => int.IsOddInteger(id) == (role == Role.Client);

    /// <summary>Whether the identifier is yet to be used. Any other that is not in the table belongs to a closed stream.</summary>
    public bool IsIdle(int id) => IsLocal(id) ? id >= NextLocalId : id > LastRemoteId;

    public SessionStream? Find(int id) => _streams.GetValueOrDefault(id);

    /// <summary>Returns null unless there is exactly one stream.</summary>
    public SessionStream? FindOnly() => Count == 1 ? _streams[(int)_sumOfIds] : null;

    /// <summary>A copy, so that streams can close while it is walked.</summary>
    public SessionStream[] ToArray() => [.. _streams.Values];

    public int TakeLocalId()
    {
        NextLocalId += 2;
        return (int)(NextLocalId - 2);
    }

    public void Add(SessionStream stream, int id, StreamState state)
    {
        stream.Id = id;
        stream.State = StreamState.Idle;
        _streams.Add(id, stream);
        _sumOfIds += id;
        Move(stream, state);
    }

    public void EndLocal(SessionStream stream) =>
        Move(stream, stream.State == StreamState.Open ? StreamState.HalfClosedLocal : StreamState.Closed);

    public void EndRemote(SessionStream stream) =>
        Move(stream, stream.State == StreamState.Open ? StreamState.HalfClosedRemote : StreamState.Closed);

    public void Move(SessionStream stream, StreamState state, Fault? fault = null)
    {
        var change = Weight(state) - Weight(stream.State);
        stream.State = state;

        if (IsLocal(stream.Id))
        {
            ActiveLocal += change;
        }
        else
        {
            ActiveRemote += change;
        }

        if (state == StreamState.Closed)
        {
            _sumOfIds -= _streams.Remove(stream.Id) ? stream.Id : 0;
            stream.OnClosed(fault);
        }
    }

    private static int Weight(StreamState state) =>
        state is StreamState.Open or StreamState.HalfClosedLocal or StreamState.HalfClosedRemote ? 1 : 0;
}
