namespace Plait.Tests;

/// <summary>An <see cref="Http2Connection"/> and the scripted peer at its other end.</summary>
internal sealed record Conversation(Http2Connection Connection, ScriptedPeer Peer) : IAsyncDisposable
{
    public static async Task<Conversation> StartAsync(Http2ConnectionOptions? options = null, params (int Id, long Value)[] settings)
    {
        var (client, server) = MemoryLink.CreatePair();
        var opening = Http2Connection.OpenAsync(client, ScriptedServer.Address, options);
        var peer = await new ScriptedPeer(server) { ClientLink = client }.HandshakeAsync(settings);
        var connection = await opening.Soon();

        await peer.SyncAsync();
        return new Conversation(connection, peer);
    }

    public Task<Http2Stream> GetAsync(string path = "/") => SendAsync(new Http2Request(HttpMethod.Get, path));

    public Task<Http2Stream> PostAsync(params HeaderField[] headers) =>
        SendAsync(new Http2Request(HttpMethod.Post, "/") { HasBody = true, Headers = headers });

    /// <summary>Opens a stream, and lets the peer read its header section.</summary>
    public async Task<Http2Stream> SendAsync(Http2Request request)
    {
        var stream = await Connection.OpenStreamAsync(request).Soon();
        Assert.Equal(stream.Id, (await Peer.ExpectRequestAsync()).StreamId);
        return stream;
    }

    /// <summary>Checks that the connection still serves a request.</summary>
    public async Task AssertHealthyAsync()
    {
        using var stream = await GetAsync();
        await Peer.SendAsync(Frames.Ok(stream.Id, "still here"));
        Assert.Equal("still here", await stream.ReadTextAsync());
    }

    public async ValueTask DisposeAsync()
    {
        Peer.Dispose();
        await Connection.DisposeAsync().AsTask().Soon();
    }
}
