namespace Plait.Tests;

[ApiClient]
public interface IStorage
{
    [Put("/object")] Task Put([Body] Stream content, CancellationToken cancellation = default);

    [Get("/hang")] Task Hang(CancellationToken cancellation);
}

public sealed class UploadSourcesOverHttp2() : UploadSourceTests(Way.Http2);

public sealed class UploadSourcesOverFallback() : UploadSourceTests(Way.Fallback);

public sealed class UploadSourcesOverHttpClient() : UploadSourceTests(Way.HttpClient);

public abstract class UploadSourceTests(Way way) : ClientSuite(way)
{
    private static readonly byte[] Content = Bytes.Random(300_000);

    private StorageClient Storage => new(Address, Options);

    [Theory]
    [InlineData("reset")]
    [InlineData("long error")]
    public async Task After_a_failure_the_same_stream_can_be_sent_again(string failure)
    {
        var source = new SlowSource(Content);
        ReadsBody = false;

        Respond = async context =>
        {
            await source.Stalled;
            await (failure == "reset" ? Task.Run(context.Abort) : Answer(context, 500, "text/plain", new byte[1_000_000]));
        };

        var call = Storage.Put(source);

        // HTTP/1.1 looks at the connection only between reads.
        await (Way == Way.Fallback ? source.Stalled.Soon() : source.WaitUntilStoppedAsync());
        await Assert.ThrowsAsync<TimeoutException>(() => call.WaitAsync(TimeSpan.FromMilliseconds(50)));
        source.Resume();
        Assert.True(await Record.ExceptionAsync(call.Soon) is HttpRequestException or ApiException);

        ReadsBody = true;
        Answer("", status: 200);
        source.Position = 0;
        await Storage.Put(source).Soon();
        Assert.Equal(Content, Last.Body);
    }

    [Fact]
    public async Task A_source_that_never_returns_does_not_hold_a_cancelled_call_for_long()
    {
        var source = new SlowSource(Content);
        using var cancellation = new CancellationTokenSource();
        var call = Storage.Put(source, cancellation.Token);
        await source.Stalled.Soon();

        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(call.Soon);
    }

    [Fact]
    public async Task The_token_that_a_source_was_given_is_not_cancelled_by_a_later_call()
    {
        var source = new SlowSource(Content);
        source.Resume();
        await Storage.Put(source).Soon();

        // Enough of them that one is handed the first call's pooled parts.
        Respond = HangAsync;
        using var cancellation = new CancellationTokenSource();
        var later = Enumerable.Range(0, 20).Select(_ => Storage.Hang(cancellation.Token)).ToList();
        await cancellation.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(Task.WhenAll(later).Soon);

        Assert.False((await source.Stalled).IsCancellationRequested);
    }
}
