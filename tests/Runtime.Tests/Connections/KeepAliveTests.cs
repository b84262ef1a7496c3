using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class KeepAliveTests
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(20);

    private readonly ManualClock _clock = new();

    [Fact]
    public async Task Only_a_silent_server_with_open_streams_is_pinged()
    {
        await using var talk = await StartAsync();
        _clock.Advance(Interval * 10);
        await talk.Peer.ExpectSilenceAsync();

        using var stream = await talk.GetAsync();
        _clock.Advance(Interval / 2);
        await talk.Peer.ExpectSilenceAsync();
        _clock.Advance(Interval / 2);
        await talk.Peer.ExpectSilenceAsync();

        _clock.Advance(Interval);
        await talk.Peer.ExpectAsync(PingType);
    }

    [Fact]
    public async Task Each_answer_starts_the_next_interval_and_a_missing_one_fails_the_connection()
    {
        await using var talk = await StartAsync();
        using var stream = await talk.GetAsync();

        for (var ping = 0; ping < 10; ping++)
        {
            _clock.Advance(Interval);
            await talk.Peer.AnswerPingAsync();
        }

        _clock.Advance(Interval);
        await talk.Peer.ExpectAsync(PingType);
        _clock.Advance(Deadline);

        await stream.ReadTextAsync().FailsWith(Http2ErrorKind.KeepAliveTimeout);
    }

    [Fact]
    public async Task A_short_call_that_got_no_answer_is_noticed_after_it_has_gone()
    {
        await using var talk = await StartAsync();
        (await talk.GetAsync()).Dispose();
        await talk.Peer.ExpectResetAsync(1, Http2ErrorCode.Cancel);

        _clock.Advance(Interval);
        await talk.Peer.ExpectAsync(PingType);
        _clock.Advance(Deadline);

        Assert.True(talk.Connection.IsClosing);
    }

    [Fact]
    public async Task A_stream_that_opens_after_a_long_silence_has_a_PING_behind_it()
    {
        await using var talk = await StartAsync();
        _clock.Advance(Interval * 10);

        using var stream = await talk.GetAsync();

        await talk.Peer.ExpectAsync(PingType);
    }

    private Task<Conversation> StartAsync() =>
        Conversation.StartAsync(new() { TimeProvider = _clock, KeepAliveInterval = Interval, KeepAliveTimeout = Deadline });
}
