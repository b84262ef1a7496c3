namespace Plait.Protocol;

/// <summary>
/// A stream as the session sees it. The session's owner derives from this to hear what arrives. Lists and spans are
/// valid only during the call.
/// </summary>
internal abstract class SessionStream
{
    // Mutable structs, so that a pooled stream is one object.
    internal SendWindow SendWindow;
    internal ReceiveWindow ReceiveWindow;
    internal InboundMessage Inbound;

    public int Id { get; set; }

    public StreamState State { get; set; }

    public bool CanSend => State is StreamState.Open or StreamState.HalfClosedRemote;

    public bool CanReceive => State is StreamState.Open or StreamState.HalfClosedLocal;

    /// <summary>The content that the peer has declared, up to the point where it needs to hear from us.</summary>
    public int DueBytes => State == StreamState.HalfClosedLocal ? (int)Math.Max(0, Math.Min(Inbound.OutstandingLength, ReceiveWindow.UntilUpdate)) : 0;

    /// <summary>A 1xx response.</summary>
    public abstract void OnInformational(int status, FieldList fields);

    /// <summary>The header section of the final response, or of the request, whose <paramref name="status"/> is 0.</summary>
    public abstract void OnHead(int status, FieldList fields);

    /// <summary>Content. The owner hands the bytes back through <see cref="Session.ReleaseWindow"/> once they are read.</summary>
    public abstract void OnData(ReadOnlySpan<byte> data);

    public abstract void OnTrailers(FieldList fields);

    /// <summary>The message is whole and well-formed. Nothing that follows takes that back.</summary>
    public abstract void OnEnd();

    /// <summary>The session is done with the stream. <paramref name="fault"/> is null if both sides ended it normally.</summary>
    public abstract void OnClosed(Fault? fault);
}
