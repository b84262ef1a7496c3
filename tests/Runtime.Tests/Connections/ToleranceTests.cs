using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class ToleranceTests
{
    private static readonly Dictionary<string, (byte[][] Frames, string Seen)> Bent = new()
    {
        ["blanks around a value"] = ([LastHeaders(1, ":status: 200", "a:  \tb c; ", "d:  ")], "200 [a=b c;|d=] "),
        ["fields of HTTP/1.1"] = (
            [LastHeaders(1, ":status: 200", "connection: a ", "keep-alive: timeout=3", "upgrade: h2,h2c", "proxy-connection: x", "te: gzip", "a: b")],
            "200 [a=b] "),
        ["a list of equal lengths"] = ([Headers(1, ":status: 200", "content-length: 2, 2 ,2"), LastData(1, "ok")], "200 [content-length=2] ok"),
        ["a padded length"] = ([Headers(1, ":status: 200", "content-length: 2   "), LastData(1, "ok")], "200 [content-length=2] ok"),
        ["content with 204"] = ([Headers(1, ":status: 204"), LastData(1, "null")], "204 [] "),
        ["content with 304"] = ([Headers(1, ":status: 304", "content-length: 9"), LastData(1, "x")], "304 [content-length=9] "),
        ["a bent 1xx"] = ([Headers(1, ":status: 103", "link: </a> ", "connection: close"), Ok(1)], "200 [] ok"),
        ["bent trailers"] = ([Headers(1, ":status: 200"), Data(1, "ok"), LastHeaders(1, "sum: 1 ", "connection: close")], "200 [sum=1] ok"),
        ["empty DATA first"] = ([Data(1, ""), Ok(1)], "200 [] ok"),
    };

    public static TheoryData<string> BentNames => [.. Bent.Keys];

    [Theory]
    [MemberData(nameof(BentNames))]
    public async Task A_harmless_departure_is_mended(string name)
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Bent[name].Frames);

        Assert.Equal(Bent[name].Seen, await DescribeAsync(stream));
        await talk.Peer.ExpectSilenceAsync();
    }

    [Theory]
    [MemberData(nameof(BentNames))]
    public async Task With_StrictResponses_it_is_malformed(string name)
    {
        await using var talk = await Conversation.StartAsync(new() { StrictResponses = true });
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Bent[name].Frames);

        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.MalformedResponse);
    }

    [Fact]
    public async Task A_length_that_is_given_twice_is_seen_once()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.GetAsync();

        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 2", "content-length: 2"), LastData(1, "ok"));

        Assert.Equal("200 [content-length=2] ok", await DescribeAsync(stream));
    }

    [Fact]
    public async Task Dropped_content_gives_its_window_back()
    {
        await using var talk = await Conversation.StartAsync();
        using var stream = await talk.SendAsync(new(HttpMethod.Head, "/"));
        await talk.Peer.SendAsync(Headers(1, ":status: 200"));

        await talk.Peer.SendAsync(Repeat(Raw(DataType, 0, 1, new byte[16_384]), 100), LastData(1));

        Assert.Equal("", await stream.ReadTextAsync());
    }

    [Theory]
    [InlineData(EnablePush, 1)]
    [InlineData(EnableConnectProtocol, 2)]
    public async Task A_setting_that_means_nothing_is_ignored_unless_strict(int id, int value)
    {
        await using var tolerant = await Conversation.StartAsync(null, (id, value));
        await tolerant.AssertHealthyAsync();
        Assert.False(tolerant.Connection.RemoteSettings.EnableConnectProtocol);

        await using var strict = await Conversation.StartAsync(new() { StrictResponses = true });
        using var stream = await strict.GetAsync();
        await strict.Peer.SendAsync(Settings((id, value)));
        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.ProtocolViolation);
    }

    private static async Task<string> DescribeAsync(Http2Stream stream)
    {
        var head = await stream.GetResponseAsync().Soon();
        var body = await stream.ReadTextAsync();
        var fields = head.Headers.Concat(stream.Trailers).Select(field => $"{field.Name}={field.Value}");
        return $"{(int)head.StatusCode} [{string.Join('|', fields)}] {body}";
    }
}
