using System.Text;
using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// One HTTP/2 connection, for those who want the protocol itself: it pools, resends, redirects and decodes nothing.
/// All members are safe to use from many threads.
/// </summary>
public sealed class Http2Connection : IAsyncDisposable
{
    private readonly Origin _origin;
    private readonly Wire _wire;
    private readonly Multiplexer _multiplexer;
    private readonly ConnectionInbox _inbox;

    /// <summary>Lets callers who wait for a free stream through in order.</summary>
    private readonly SemaphoreSlim _turnstile = new(1);

    private Http2Connection(Origin origin, Wire wire, ConnectionInbox inbox)
    {
        _origin = origin;
        _wire = wire;
        _multiplexer = wire.Multiplexer;
        _inbox = inbox;
    }

    /// <summary>The settings that were last sent to the server.</summary>
    public Http2Settings LocalSettings => _multiplexer.Session.Local.Latest;

    /// <summary>The server's settings as they are now.</summary>
    public Http2Settings RemoteSettings => _multiplexer.Session.Remote;

    /// <summary>The server's latest GOAWAY frame, if it has sent one.</summary>
    public Http2GoAway? GoAway => _multiplexer.Session.ReceivedGoAway is { } goAway ? new Http2GoAway(goAway) : null;

    /// <summary>Whether the connection opens no more streams.</summary>
    public bool IsClosing => _multiplexer.Refusal is not null;

    /// <summary>Completes when the connection is closed, for whatever reason. It never fails.</summary>
    public Task Completion => _wire.Completion;

    /// <summary>Connects: to an <c>https</c> origin by ALPN, and to an <c>http</c> one with prior knowledge.</summary>
    /// <param name="origin">The scheme, host and port.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    /// <param name="cancellation">Cancels connecting.</param>
    /// <returns>The connection, once the server's settings have arrived.</returns>
    /// <exception cref="Http2Exception">No HTTP/2 connection could be made.</exception>
    public static Task<Http2Connection> ConnectAsync(Uri origin, Http2ConnectionOptions? options = null, CancellationToken cancellation = default)
    {
        var target = Origin.Of(origin);
        var settings = options ?? new Http2ConnectionOptions();
        return settings.CreateDialer().DialAsync(target, Offer.Http2, (stream, token) => StartAsync(stream, target, settings, token), cancellation);
    }

    /// <summary>Speaks HTTP/2 over a stream that is ready for it, and takes that stream over.</summary>
    /// <param name="stream">A duplex stream, with any TLS handshake done.</param>
    /// <param name="origin">The scheme and authority of requests that give none.</param>
    /// <param name="options">The settings, or null for the defaults. Those for dialling have no effect, except the timeout.</param>
    /// <param name="cancellation">Cancels the wait for the server's settings.</param>
    /// <returns>The connection, once the server's settings have arrived.</returns>
    /// <exception cref="Http2Exception">The other side does not speak HTTP/2, or did not answer in time.</exception>
    public static Task<Http2Connection> OpenAsync(
        Stream stream,
        Uri origin,
        Http2ConnectionOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var target = Origin.Of(origin);
        var settings = options ?? new Http2ConnectionOptions();
        return settings.CreateDialer().WithinTimeoutAsync(target, token => StartAsync(stream, target, settings, token), cancellation);
    }

    /// <summary>Sends a request's header section. At the server's stream limit, it waits in line.</summary>
    /// <param name="request">The request.</param>
    /// <param name="cancellation">Cancels the wait for a free stream.</param>
    /// <returns>The stream, which the caller disposes.</returns>
    /// <exception cref="Http2Exception">The request is invalid, or the connection is closing.</exception>
    public async Task<Http2Stream> OpenStreamAsync(Http2Request request, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(request);

        var exchange = new Exchange();
        request.Compose(exchange.Fields, _origin, _multiplexer.Options.NeverIndexedFields);
        exchange.Validate(request.HasBody);

        var listener = ResponseListener.AttachTo(exchange, exchange.Fields);
        await _turnstile.WaitAsync(cancellation).ConfigureAwait(false);

        try
        {
            while (!_multiplexer.TryOpen(exchange))
            {
                ThrowIfClosing();
                await _inbox.Availability.WaitAsync(cancellation).ConfigureAwait(false);
                cancellation.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            _turnstile.Release();
        }

        return new Http2Stream(exchange, listener);
    }

    /// <summary>Sends a PING.</summary>
    /// <param name="cancellation">Cancels the wait for the answer.</param>
    /// <returns>The round-trip time.</returns>
    /// <exception cref="Http2Exception">The connection ended first.</exception>
    public async Task<TimeSpan> PingAsync(CancellationToken cancellation = default)
    {
        Task<TimeSpan?> answer;

        using (_multiplexer.Enter())
        {
            ThrowIfEnded();
            answer = _multiplexer.Acknowledgements.SendPing(_multiplexer.Session);
        }

        return await answer.WaitAsync(cancellation).ConfigureAwait(false) ?? throw _multiplexer.EndFault!.ToException();
    }

    /// <summary>Changes our settings, and waits until the server has acknowledged them.</summary>
    /// <param name="settings">All settings, such as <c>LocalSettings with { ... }</c>. Only the changes are sent.</param>
    /// <param name="cancellation">Cancels the wait, but not the change.</param>
    /// <exception cref="Http2Exception">The connection ended first.</exception>
    public async Task UpdateSettingsAsync(Http2Settings settings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        Task<TimeSpan?> answer;

        using (_multiplexer.Enter())
        {
            ThrowIfEnded();
            answer = _multiplexer.Acknowledgements.ExpectSettingsAcknowledgement();
            _multiplexer.Session.SendSettings(settings);
        }

        _ = await answer.WaitAsync(cancellation).ConfigureAwait(false) ?? throw _multiplexer.EndFault!.ToException();
    }

    /// <summary>Gives what the server says about the connection, from its first SETTINGS until it is closed.</summary>
    /// <param name="cancellation">Ends the enumeration.</param>
    public IAsyncEnumerable<Http2Notice> ReadNoticesAsync(CancellationToken cancellation = default) => _inbox.Notices.ReadAllAsync(cancellation);

    /// <summary>Gives what the server pushes, if <see cref="Http2Settings.EnablePush"/> is set, until the connection is closed.</summary>
    /// <param name="cancellation">Ends the enumeration.</param>
    public IAsyncEnumerable<Http2Push> ReadPushesAsync(CancellationToken cancellation = default) => _inbox.Pushes.ReadAllAsync(cancellation);

    /// <summary>Reads the counters.</summary>
    public Http2Statistics GetStatistics() => _multiplexer.GetStatistics();

    /// <summary>Sends GOAWAY, lets the open streams finish, and closes.</summary>
    /// <param name="cancellation">Cancels the wait, but not the closing. <see cref="Abort"/> ends that at once.</param>
    public Task CloseAsync(CancellationToken cancellation = default)
    {
        using (_multiplexer.Enter())
        {
            if (_multiplexer.EndFault is null && !_multiplexer.Session.HasSentGoAway)
            {
                _multiplexer.Session.SendGoAway(Http2ErrorCode.NoError, debugData: default);
            }

            _multiplexer.Drain();
        }

        return Completion.WaitAsync(cancellation);
    }

    /// <summary>Sends GOAWAY, fails the open streams, and starts to close.</summary>
    /// <param name="code">The reason that the server is given.</param>
    /// <param name="debugText">Text for the server's log. Only its first 1,024 bytes are sent.</param>
    public void Abort(Http2ErrorCode code = Http2ErrorCode.Cancel, string? debugText = null)
    {
        var debugData = Encoding.UTF8.GetBytes(debugText ?? "");
        var fault = new Fault(Http2ErrorKind.Aborted, "The connection was aborted.", Require.ErrorCode(code));
        _multiplexer.Abort(fault, debugData.AsSpan(0, Math.Min(debugData.Length, 1024)));
    }

    /// <summary>Aborts the connection, unless it is closed already, and waits until it is.</summary>
    public ValueTask DisposeAsync()
    {
        Abort(Http2ErrorCode.NoError);
        return new ValueTask(Completion);
    }

    private static async ValueTask<Http2Connection> StartAsync(Stream stream, Origin origin, Http2ConnectionOptions options, CancellationToken cancellation)
    {
        await Dialer.RefuseOldTlsAsync(stream, origin).ConfigureAwait(false);
        var inbox = new ConnectionInbox(options.Limits);
        var wire = new Wire(stream, options, inbox);

        try
        {
            await wire.WaitForSettingsAsync(cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            wire.Multiplexer.Abort(Dialer.Cancelled);
            throw;
        }

        return new Http2Connection(origin, wire, inbox);
    }

    private void ThrowIfClosing()
    {
        if (_multiplexer.Refusal is { } refusal)
        {
            throw refusal.ToException();
        }
    }

    private void ThrowIfEnded()
    {
        if (_multiplexer.EndFault is { } fault)
        {
            throw fault.ToException();
        }
    }
}
