using System.Diagnostics.CodeAnalysis;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Testing;

/// <summary>The server's side of one stream. A stream that was reset fails its user with an <see cref="IOException"/>.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer and no links holds nothing to release.")]
internal sealed class ServerStream(ServerConnection connection, FieldList request) : SessionStream
{
    private const int MaxQueuedOutput = 64 * 1024;

    private readonly CancellationTokenSource _aborted = new();
    private readonly ByteBuffer _unread = new();
    private bool _hasRequestEnded;
    private bool _discardsContent;
    private Fault? _fault;

    public ServerConnection Connection => connection;

    public TestRequest Request { get; } = new(request, connection.Options.MaxRecordedBodySize);

    public CancellationToken Aborted => _aborted.Token;

    public bool HasResponded { get; private set; }

    public bool HasEnded { get; private set; }

    private Session Session => connection.Session;

    public async ValueTask<int> ReadAsync(Memory<byte> destination, CancellationToken cancellation)
    {
        var count = 0;

        bool TryRead()
        {
            if (_unread.IsEmpty && !_hasRequestEnded)
            {
                ThrowIfAborted();
                return false;
            }

            count = _unread.Read(destination.Span);
            Session.ReleaseWindow(this, count);
            return true;
        }

        await connection.UntilAsync(TryRead, cancellation).ConfigureAwait(false);
        return count;
    }

    public void SendHead(int status, IEnumerable<HeaderField> headers, bool endStream) => connection.Change(() =>
    {
        ThrowIfAborted();

        if (HasResponded)
        {
            throw new InvalidOperationException("The response's headers have already been sent.");
        }

        HasResponded = status >= 200;
        HasEnded = endStream;
        Session.SendFields(this, ToFields([new(":status", $"{status}"), .. headers]), endStream);
    });

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> data, CancellationToken cancellation)
    {
        bool TrySendFrame()
        {
            ThrowIfUnwritable();
            var sent = Session.OutputLength < MaxQueuedOutput ? Session.SendData(this, data.Span, endStream: false) : 0;
            data = data[sent..];
            return sent > 0;
        }

        // The answer to a HEAD has no content (RFC 9110 §9.3.2).
        while (!data.IsEmpty && Request.Method != "HEAD")
        {
            await connection.UntilAsync(TrySendFrame, cancellation).ConfigureAwait(false);
        }
    }

    public void End(IReadOnlyCollection<HeaderField> trailers) => connection.Change(() =>
    {
        ThrowIfUnwritable();
        HasEnded = true;

        if (trailers.Count > 0)
        {
            Session.SendFields(this, ToFields(trailers), endStream: true);
        }
        else
        {
            Session.SendData(this, [], endStream: true);
        }
    });

    public void Reset(Http2ErrorCode code) =>
        connection.Change(() => Session.Reset(this, new Fault(Http2ErrorKind.Aborted, $"The server reset the stream ({code}).", code)));

    /// <summary>Lets the client finish a request that nobody reads.</summary>
    public void DiscardContent() => connection.Change(() =>
    {
        _discardsContent = true;
        Session.ReleaseWindow(this, _unread.Length);
        _unread.Reset();
    });

    /// <summary>Returns null if the client takes no push now (RFC 9113 §8.4).</summary>
    public ServerStream? Promise(string path)
    {
        var scheme = connection.Options.UseTls ? "https" : "http";
        var promised = ToFields([new(":method", "GET"), new(":scheme", scheme), new(":authority", Request.Authority), new(":path", path)]);
        ServerStream? pushed = null;

        connection.Change(() =>
        {
            var hasRoom = Session.Streams.ActiveLocal + Session.Streams.Reserved < Session.Remote.MaxConcurrentStreams;

            if (hasRoom && CanSend && !Session.Streams.IsLocal(Id) && Session is { Remote.EnablePush: true, ReceivedGoAway: null })
            {
                pushed = new ServerStream(connection, promised) { _hasRequestEnded = true };
                Session.PromiseStream(this, pushed, promised);
            }
        });

        return pushed;
    }

    public override void OnInformational(int status, FieldList fields)
    {
    }

    public override void OnHead(int status, FieldList fields) => connection.Dispatch(this);

    public override void OnData(ReadOnlySpan<byte> data)
    {
        Request.Record(data);

        if (_discardsContent)
        {
            Session.ReleaseWindow(this, data.Length);
        }
        else
        {
            _unread.Write(data);
        }
    }

    public override void OnTrailers(FieldList fields) => Request.Trailers = HeaderList.CopyOf(fields);

    public override void OnEnd() => _hasRequestEnded = true;

    public override void OnClosed(Fault? fault)
    {
        _fault = fault;

        if (fault is not null)
        {
            // The token's callbacks are the user's code, and so must run elsewhere than under the lock.
            _ = _aborted.CancelAsync();
        }
    }

    private static FieldList ToFields(IEnumerable<HeaderField> headers)
    {
        var fields = new FieldList();

        foreach (var header in headers)
        {
            fields.Add(header.Name.ToLowerInvariant(), header.Value, header.IsNeverIndexed);
        }

        return fields;
    }

    private void ThrowIfAborted()
    {
        if (_fault is not null)
        {
            throw new IOException(_fault.Message);
        }
    }

    private void ThrowIfUnwritable()
    {
        ThrowIfAborted();

        if (!HasResponded || HasEnded)
        {
            throw new InvalidOperationException(HasEnded ? "The response has already ended." : "The response's headers have not been sent.");
        }
    }
}
