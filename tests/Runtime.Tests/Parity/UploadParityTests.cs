using static Plait.Tests.Frames;

namespace Plait.Tests;

public sealed class UploadParityTests : ParitySuite
{
    public static MatrixTheoryData<Handler, string> Endings =>
        new(Enum.GetValues<Handler>(), ["reset", "connection lost", "early error", "early success", "cancelled"]);

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task A_call_does_not_end_while_its_source_is_being_read(Handler handler, string ending)
    {
        var (client, server) = ConnectToScript(handler);
        using var cancellation = new CancellationTokenSource();
        var source = new SlowSource(new byte[50_000]);
        var call = client.PutAsync("/", new StreamContent(source, bufferSize: 1000), cancellation.Token);
        var peer = await server.AcceptAsync();
        await source.Stalled.Soon();

        await (ending switch
        {
            "reset" => peer.SendAsync(RstStream(1, Http2ErrorCode.InternalError)),
            "connection lost" => Task.Run(peer.Dispose),
            "early error" => peer.SendAsync(LastHeaders(1, ":status: 503"), RstStream(1, Http2ErrorCode.NoError)),
            "early success" => peer.SendAsync(Ok(1), RstStream(1, Http2ErrorCode.NoError)),
            _ => cancellation.CancelAsync(),
        });

        await source.WaitUntilStoppedAsync();
        await Assert.ThrowsAsync<TimeoutException>(() => call.WaitAsync(TimeSpan.FromMilliseconds(50)));
        source.Resume();

        await Task.WhenAny(call).Soon();
        Assert.Equal(ending.StartsWith("early", StringComparison.Ordinal), call.IsCompletedSuccessfully);
    }

    [Theory]
    [InlineData(303)]
    [InlineData(500)]
    public async Task Nor_does_one_that_leaves_a_long_early_answer_unread(int status)
    {
        var (client, server) = ConnectToScript(Handler.Plait);
        using var cancellation = new CancellationTokenSource();
        var source = new SlowSource(new byte[50_000]);
        var call = client.PutAsync("/", new StreamContent(source, bufferSize: 1000), cancellation.Token);
        var peer = await server.AcceptAsync();
        await source.Stalled.Soon();

        await peer.SendAsync(Headers(1, $":status: {status}", "location: /there"), Repeat(Raw(DataType, 0, 1, new byte[16_384]), 12));

        // The caller leaves once the error's body is being read.
        while (status == 500 && await peer.ReadFrameAsync() is not { Type: WindowUpdateType, StreamId: 1 })
        {
        }

        await (status == 500 ? cancellation.CancelAsync() : Task.CompletedTask);
        await source.WaitUntilStoppedAsync();
        await Assert.ThrowsAsync<TimeoutException>(() => call.WaitAsync(TimeSpan.FromMilliseconds(50)));
        Assert.DoesNotContain(await peer.SyncAsync(), frame => frame.StreamId == 3);
        source.Resume();

        await (status == 303 ? peer.AnswerAsync() : Task.CompletedTask);
        await Task.WhenAny(call).Soon();
        Assert.Equal(status == 303, call.IsCompletedSuccessfully);
    }
}
