using static Plait.Tests.Frames;

namespace Plait.Tests;

/// <summary>A read may wait only for bytes that need nothing more from the client, and that hold up no other call.</summary>
public sealed class DueBytesTests
{
    private const int Window = 256 * 1024;

    [Theory]
    [InlineData("content-length: 1000", 995)]
    [InlineData("content-length: 5000000000", (Window / 2) - 5)]
    [InlineData("content-type: text/event-stream", 0)]
    public async Task Declared_content_is_due_up_to_the_next_window_update(string field, int expected)
    {
        await using var talk = await Conversation.StartAsync();
        using var download = await talk.GetAsync();

        await talk.Peer.SendAsync(Headers(1, ":status: 200", field), Data(1, "first"));

        await AssertDueAsync(talk, expected);
    }

    [Fact]
    public async Task Nothing_is_due_while_the_request_is_being_sent()
    {
        await using var talk = await Conversation.StartAsync();
        using var upload = await talk.PostAsync();

        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 1000"));

        await AssertDueAsync(talk, 0);
    }

    [Fact]
    public async Task Nothing_is_due_from_the_start_of_another_call_to_its_end()
    {
        await using var talk = await Conversation.StartAsync();
        using var download = await talk.GetAsync();
        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 1000"));
        await AssertDueAsync(talk, 1000);

        var recounts = talk.Peer.ClientLink.Recounts;
        using var other = await talk.GetAsync();
        Assert.Equal(0, talk.Peer.ClientLink.DueBytes);
        Assert.True(talk.Peer.ClientLink.Recounts > recounts);

        await talk.Peer.SendAsync(Data(1, "first"));
        await AssertDueAsync(talk, 0);

        await talk.Peer.SendAsync(Ok(other.Id, "done"));
        await AssertDueAsync(talk, 995);
    }

    [Fact]
    public async Task Nothing_is_due_while_a_PING_is_unanswered()
    {
        await using var talk = await Conversation.StartAsync();
        using var download = await talk.GetAsync();
        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 1000"));
        await AssertDueAsync(talk, 1000);

        var answered = talk.Connection.PingAsync();
        var ping = await talk.Peer.ExpectAsync(PingType);
        Assert.Equal(0, talk.Peer.ClientLink.DueBytes);

        await talk.Peer.SendAsync(Raw(PingType, Ack, 0, ping.Payload));
        await answered.Soon();
        await AssertDueAsync(talk, 1000);
    }

    [Fact]
    public async Task What_has_arrived_of_a_frame_is_no_longer_due()
    {
        await using var talk = await Conversation.StartAsync();
        using var download = await talk.GetAsync();

        await talk.Peer.SendAsync(Headers(1, ":status: 200", "content-length: 1000"), Data(1, new string('x', 1000))[..900]);

        await Waiting.UntilAsync(() => talk.Peer.ClientLink.DueBytes == 100);
    }

    private static async Task AssertDueAsync(Conversation talk, int expected)
    {
        await talk.Peer.SyncAsync();
        Assert.Equal(expected, talk.Peer.ClientLink.DueBytes);
    }
}
