namespace Plait.Tests;

/// <summary>The base of tests that run an HttpClient on a transport whose every connection is scripted.</summary>
public abstract class ScriptedPool : IAsyncDisposable
{
    private protected ScriptedServer Server { get; } = new();

    private protected ManualClock Clock { get; } = new();

    protected Http2Transport Transport { get; private set; } = null!;

    public async ValueTask DisposeAsync()
    {
        await Transport.DisposeAsync().AsTask().Soon();
        GC.SuppressFinalize(this);
    }

    protected HttpClient Start(int maxConnections = 16, int maxStreams = 1000, int maxResends = 10, int firstStreamId = 1) => Start(new Http2Options
    {
        Http2Only = true,
        ConnectCallback = Server.ConnectAsync,
        TimeProvider = Clock,
        SystemTime = Clock,
        MaxConnectionsPerOrigin = maxConnections,
        MaxStreamsPerConnection = maxStreams,
        MaxResends = maxResends,
        FirstStreamId = firstStreamId,
    });

    protected HttpClient Start(Http2Options options)
    {
        Transport = new Http2Transport(options);
        return Transport.CreateClient();
    }
}
