namespace Plait.Protocol;

/// <summary>Our own settings, on their way from sent to acknowledged (RFC 9113 §6.5.3).</summary>
internal sealed class LocalSettings
{
    private readonly Queue<Http2Settings> _unacknowledged = new();
    private Http2Settings _acknowledged = Http2Settings.Initial;

    public Http2Settings Latest { get; private set; } = Http2Settings.Initial;

    /// <summary>What the peer is held to: the most generous of all the values that it may be acting on.</summary>
    public Http2Settings Enforced { get; private set; } = Http2Settings.Initial;

    public void OnSent(Http2Settings settings)
    {
        Latest = settings;
        _unacknowledged.Enqueue(settings);
        Recompute();
    }

    /// <summary>Returns false for an acknowledgement of nothing.</summary>
    public bool OnAcknowledged()
    {
        if (!_unacknowledged.TryDequeue(out var settings))
        {
            return false;
        }

        _acknowledged = settings;
        Recompute();
        return true;
    }

    private void Recompute()
    {
        // Stream and header list limits apply at once: going over them costs the peer one stream, and protects us.
        Enforced = Latest;
        Loosen(_acknowledged);

        foreach (var settings in _unacknowledged)
        {
            Loosen(settings);
        }
    }

    private void Loosen(Http2Settings other) => Enforced = Enforced with
    {
        HeaderTableSize = Math.Max(Enforced.HeaderTableSize, other.HeaderTableSize),
        EnablePush = Enforced.EnablePush || other.EnablePush,
        InitialWindowSize = Math.Max(Enforced.InitialWindowSize, other.InitialWindowSize),
        MaxFrameSize = Math.Max(Enforced.MaxFrameSize, other.MaxFrameSize),
    };
}
