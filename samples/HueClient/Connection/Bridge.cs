using Plait;

namespace HueClient;

/// <summary>One bridge, and the one connection on which its calls and its events travel.</summary>
internal sealed class Bridge(Uri address, BridgeTrust trust, TimeProvider time) : IAsyncDisposable
{
    private readonly Pacer _pacer = new(time);

    private readonly Http2Transport _transport = new(new Http2Options
    {
        Tls = trust.CreateTlsOptions(),
        ConnectTimeout = TimeSpan.FromSeconds(10),
        MaxRedirects = 0,

        // A bridge is on the local network, which a proxy for the internet cannot reach.
        Proxy = null,

        // The event stream has no heartbeat, so only a PING can tell a quiet home from a dead connection.
        KeepAliveInterval = TimeSpan.FromSeconds(60),
    });

    public Uri Address => address;

    public BridgeTrust Trust => trust;

    /// <param name="applicationKey">Null before pairing.</param>
    public IHueBridge CreateClient(string? applicationKey) => new HueBridgeClient(address, new ApiOptions
    {
        Transport = _transport,
        Interceptors = [_pacer.SendAsync],
        Headers = applicationKey is null ? [] : new Dictionary<string, string> { ["hue-application-key"] = applicationKey },
        Timeout = TimeSpan.FromSeconds(30),
    });

    public async ValueTask DisposeAsync()
    {
        await _transport.DisposeAsync();
        _pacer.Dispose();
    }
}
