using Plait.Testing;
using static Plait.Tests.Frames;

namespace Plait.Tests;

/// <summary>The test server, against a client that is scripted frame by frame.</summary>
public sealed class ServerRoleTests : IAsyncDisposable
{
    private static readonly string[] Post = [":method: POST", ":scheme: http", ":authority: a", ":path: /"];

    private readonly Http2TestServer _server =
        Http2TestServer.InMemory(EchoAsync, new() { Settings = new() { MaxConcurrentStreams = 1 }, AllowsExtendedConnect = false });

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    [Fact]
    public async Task A_stream_over_the_limit_is_refused_and_its_block_still_updates_the_table()
    {
        using var peer = await ConnectAsync();

        await peer.SendAsync(Headers(1, Post), Raw(HeadersType, EndHeaders, 3, [.. Block(Post), .. Indexing("x-kept: yes")]));
        await peer.ExpectResetAsync(3, Http2ErrorCode.RefusedStream);
        await peer.SendAsync(LastData(1));
        await ExpectEchoAsync(peer, "");

        await peer.SendAsync(Raw(HeadersType, EndHeaders | EndStream, 5, [.. Block(Post), 0x80 | 62]));
        await ExpectEchoAsync(peer, "");
        Assert.Equal([null, "yes"], _server.Requests.Select(request => request.Headers["x-kept"]));
    }

    [Fact]
    public async Task PRIORITY_on_an_idle_stream_opens_nothing()
    {
        using var peer = await ConnectAsync();

        await peer.SendAsync(Raw(type: 2, 0, streamId: 9, 0, 0, 0, 0, 16), Headers(1, Post), LastData(1, "lower id"));

        await ExpectEchoAsync(peer, "lower id");
    }

    [Theory]
    [InlineData("content-length: x")]
    [InlineData("content-length: -4")]
    [InlineData("content-length: +4")]
    [InlineData("content-length: 4", "content-length: 5")]
    [InlineData("content-length: 3")]
    [InlineData("content-length: 5")]
    public async Task A_wrong_length_costs_the_stream_alone(params string[] lengths)
    {
        using var peer = await ConnectAsync();

        await peer.SendAsync(Headers(1, [.. Post, .. lengths]), LastData(1, "four"));
        await peer.ExpectResetAsync(1, Http2ErrorCode.ProtocolError);

        await peer.SendAsync(Headers(3, [.. Post, "content-length: 4"]), Data(3, "four"), LastHeaders(3, "x-sum: 1"));
        await ExpectEchoAsync(peer, "four");
        Assert.Equal("1", _server.Requests[^1].Trailers["x-sum"]);
    }

    [Theory]
    [InlineData]
    [InlineData(":authority: a")]
    [InlineData(":authority: a:1", ":path: /")]
    [InlineData(":authority: a:1", ":scheme: http")]
    [InlineData(":authority: a:1", ":protocol: websocket")]
    [InlineData(":authority: a:1", ":scheme: http", ":path: /", ":protocol: not-enabled")]
    public async Task A_wrong_CONNECT_is_reset(params string[] fields)
    {
        using var peer = await ConnectAsync();

        await peer.SendAsync(Headers(1, [":method: CONNECT", .. fields]));

        await peer.ExpectResetAsync(1, Http2ErrorCode.ProtocolError);
    }

    [Fact]
    public async Task A_connection_error_is_answered_with_GOAWAY_and_the_end()
    {
        using var peer = await ConnectAsync();

        await peer.SendAsync(Headers(2, Post));

        Assert.Equal(Http2ErrorCode.ProtocolError, (await peer.ExpectAsync(GoAwayType)).ErrorCode);
        Assert.Empty(await peer.ReadToCloseAsync());
    }

    private static async Task EchoAsync(TestExchange exchange) => await exchange.RespondAsync(200, (await exchange.ReadToEndAsync()).Text);

    private static async Task ExpectEchoAsync(ScriptedPeer peer, string body)
    {
        Assert.Equal("200", (await peer.ExpectAsync(HeadersType))[":status"]);
        Assert.Equal(body, (await peer.ReadBodyAsync()).AsText());
    }

    private async Task<ScriptedPeer> ConnectAsync()
    {
        var peer = new ScriptedPeer(_server.Connect());
        await peer.SendAsync(Bytes.Of("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"), Settings());
        await peer.ExpectAsync(SettingsType);
        return peer;
    }
}
