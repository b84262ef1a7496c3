using Plait.Dialing;
using Plait.Transports;

namespace Plait;

/// <summary>A pool of connections to any number of origins. Make one, share it, and dispose it when the program is done.</summary>
public sealed class Http2Transport : Transport, IDisposable, IAsyncDisposable
{
    private readonly ConnectionPool _pool;

    /// <summary>Creates a pool. It connects when the first call needs it to.</summary>
    /// <param name="options">The settings, or null for the defaults.</param>
    public Http2Transport(Http2Options? options = null)
    {
        Options = options ?? new Http2Options();

        if (Options.Settings.EnablePush)
        {
            throw new ArgumentException("A pool has no reader for pushes. Use Http2Connection for them.", nameof(options));
        }

        _pool = new ConnectionPool(Options);
        ISender sender = new TelemetryLayer(_pool);

        if (Options.ContentDecoders.Count > 0)
        {
            sender = new DecodingLayer(sender, [.. Options.ContentDecoders], offersCodings: true);
        }

        if (Options.Cookies is { } cookies)
        {
            sender = new CookieLayer(sender, cookies);
        }

        HopSender = sender;
        Sender = new RedirectLayer(sender, Options.MaxRedirects);
    }

    internal Http2Options Options { get; }

    internal override ISender Sender { get; }

    internal override ISender HopSender { get; }

    internal override int MaxRedirects => Options.MaxRedirects;

    internal override TimeProvider Time => Options.TimeProvider;

    internal override bool MayUseHttp11 => !Options.Http2Only;

    /// <summary>Describes the HTTP/2 connections that are open now.</summary>
    public IReadOnlyList<Http2ConnectionInfo> GetConnections() => [.. _pool.Connections.Select(connection => connection.Describe())];

    /// <summary>Closes the HTTP/2 connections that have no call under way.</summary>
    public void CloseIdleConnections()
    {
        foreach (var connection in _pool.Connections)
        {
            connection.Multiplexer.DrainIfIdleFor(TimeSpan.Zero);
        }
    }

    /// <summary>Fails the calls under way, and starts to close every connection with GOAWAY.</summary>
    public void Dispose() => _ = _pool.CloseAsync(aborts: true);

    /// <summary>Fails the calls under way, and waits until every connection is closed.</summary>
    public ValueTask DisposeAsync() => new(_pool.CloseAsync(aborts: true));

    /// <summary>Takes no more calls, and closes each connection once its responses have been read.</summary>
    internal void Retire() => _ = _pool.CloseAsync(aborts: false);

    internal override bool MayUseHttp2(Origin origin) => !_pool.UsesHttp11(origin);
}
