using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Testing;

/// <summary>
/// A server's session on a byte stream. One lock guards it, and every change wakes every waiter to look again, which
/// is simple, and quick enough for tests.
/// </summary>
internal sealed class ServerConnection : ISessionEvents
{
    private const int ReadSize = 32 * 1024;

    private static readonly Fault Lost = new(Http2ErrorKind.ConnectionLost, "The connection has ended.");

    /// <summary>A client that was not told to use HTTP/2 could make nothing of a GOAWAY.</summary>
    private static readonly byte[] Http11Refusal = Encoding.ASCII.GetBytes(
        "HTTP/1.1 505 HTTP Version Not Supported\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\n" +
        "This test server speaks HTTP/2 alone. Give the client its Transport, or prior knowledge of HTTP/2.\n");

    private readonly Lock _gate = new();
    private readonly Action<TestExchange> _onRequest;
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isClosing;

    public ServerConnection(TestServerOptions options, Action<TestExchange> onRequest)
    {
        _onRequest = onRequest;
        Options = options;

        var settings = options.Settings with { EnableConnectProtocol = options.AllowsExtendedConnect };
        Session = new Session(new SessionOptions(Role.Server) { Settings = settings, Limits = options.Limits }, this);
    }

    public TestServerOptions Options { get; }

    /// <summary>Only for use inside <see cref="Change"/> and <see cref="UntilAsync"/>.</summary>
    public Session Session { get; }

    /// <summary>Completes when the connection has ended.</summary>
    public async Task RunAsync(Stream stream, CancellationToken stop)
    {
        var input = new ByteBuffer();
        input.Advance(await stream.ReadAsync(input.GetMemory(ReadSize), stop).ConfigureAwait(false));

        if (input.Span.IndexOf(" HTTP/1."u8) >= 0 && !input.Span.StartsWith("PRI "u8))
        {
            await stream.WriteAsync(Http11Refusal, stop).ConfigureAwait(false);
            return;
        }

        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var reading = ReadAsync(stream, input, ended.Token);

        await WriteAsync(stream, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Change(Close);
        await ended.CancelAsync().ConfigureAwait(false);
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Change(Action change)
    {
        lock (_gate)
        {
            change();
            WakeAll();
        }
    }

    /// <summary>Tries a step under the lock, again after each change, until it succeeds.</summary>
    public async ValueTask UntilAsync(Func<bool> tryStep, CancellationToken cancellation)
    {
        while (true)
        {
            Task changed;

            lock (_gate)
            {
                if (tryStep())
                {
                    WakeAll();
                    return;
                }

                changed = _changed.Task;
            }

            await changed.WaitAsync(cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Fails the streams, and closes once what is queued has been written. Under the lock.</summary>
    public void Close()
    {
        _isClosing = true;
        Session.CloseAll(Lost);
    }

    public void Dispatch(ServerStream stream) => _onRequest(new TestExchange(stream));

    // The session holds a limit against a client only once that has acknowledged it. Refusing earlier is harmless.
    SessionStream? ISessionEvents.OnStreamOffered(int id, FieldList request, SessionStream? associated) =>
        Session.Streams.ActiveRemote < Options.Settings.MaxConcurrentStreams ? new ServerStream(this, request) : null;

    void ISessionEvents.OnSettings(Http2Settings settings)
    {
    }

    void ISessionEvents.OnSettingsAcknowledged()
    {
    }

    void ISessionEvents.OnPingAcknowledged(ulong opaqueData)
    {
    }

    void ISessionEvents.OnGoAway(GoAway goAway)
    {
    }

    void ISessionEvents.OnExtensionFrame(in Frame frame)
    {
    }

    private void WakeAll()
    {
        _changed.SetResult();
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private async Task ReadAsync(Stream stream, ByteBuffer input, CancellationToken stop)
    {
        try
        {
            for (var count = input.Length; count > 0; input.Advance(count))
            {
                Change(() => input.Consume(_isClosing ? input.Length : Receive(input.Span)));
                count = await stream.ReadAsync(input.GetMemory(ReadSize), stop).ConfigureAwait(false);
            }
        }
        finally
        {
            Change(Close);
        }
    }

    private int Receive(ReadOnlySpan<byte> input)
    {
        try
        {
            return Session.Receive(input);
        }
        catch (Http2Exception error)
        {
            // RFC 9113 §5.4.1
            Session.SendGoAway(error.ErrorCode ?? Http2ErrorCode.InternalError, Encoding.UTF8.GetBytes(error.Message));
            Close();
            return input.Length;
        }
    }

    private async Task WriteAsync(Stream stream, CancellationToken stop)
    {
        var output = new ByteBuffer();

        bool TryTake()
        {
            Session.TakeOutput(output);
            return !output.IsEmpty || _isClosing;
        }

        while (true)
        {
            await UntilAsync(TryTake, stop).ConfigureAwait(false);

            if (output.IsEmpty)
            {
                return;
            }

            await stream.WriteAsync(output.Memory, stop).ConfigureAwait(false);
            output.Reset();
        }
    }
}
