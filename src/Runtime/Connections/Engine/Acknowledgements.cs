using Plait.Protocol;

namespace Plait.Connections;

/// <summary>The PING and SETTINGS frames that await the peer's answer, and the round trip that they measure.</summary>
internal sealed class Acknowledgements(TimeProvider time)
{
    private readonly Dictionary<ulong, Pending> _pings = [];
    private readonly Queue<Pending> _settings = new();
    private ulong _lastPing;

    public TimeSpan? RoundTripTime { get; private set; }

    public bool AreAwaited => _pings.Count > 0 || _settings.Count > 0;

    /// <summary>Each task gives the round trip, or null if the connection ends first.</summary>
    public Task<TimeSpan?> SendPing(Session session)
    {
        var pending = new Pending(time.GetTimestamp());
        _pings.Add(++_lastPing, pending);
        session.Writer.WritePing(_lastPing, isAck: false);
        return pending.Task;
    }

    public Task<TimeSpan?> ExpectSettingsAcknowledgement()
    {
        var pending = new Pending(time.GetTimestamp());
        _settings.Enqueue(pending);
        return pending.Task;
    }

    public void OnPingAcknowledged(ulong opaqueData)
    {
        if (_pings.Remove(opaqueData, out var pending))
        {
            Complete(pending);
        }
    }

    public void OnSettingsAcknowledged() => Complete(_settings.Dequeue());

    public void GiveUp()
    {
        Pending[] unanswered = [.. _pings.Values, .. _settings];

        foreach (var pending in unanswered)
        {
            pending.SetResult(null);
        }

        _pings.Clear();
        _settings.Clear();
    }

    private void Complete(Pending pending)
    {
        RoundTripTime = time.GetElapsedTime(pending.SentAt);
        pending.SetResult(RoundTripTime);
    }

    private sealed class Pending(long sentAt) : TaskCompletionSource<TimeSpan?>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public long SentAt { get; } = sentAt;
    }
}
