namespace Plait.Tests;

public sealed class TokenExpiryTests() : ClientSuite(Way.Http2)
{
    private readonly ManualClock _clock = new();
    private int _fetches;
    private bool _isIssuerDown;

    [Theory]
    [InlineData(3600, 3540)]
    [InlineData(40, 20)]
    public async Task A_token_is_renewed_a_minute_before_its_end_or_in_the_middle_of_a_short_life(int life, int renewedAfter)
    {
        var client = CreateClient(TimeSpan.FromSeconds(life));

        Assert.Equal("Bearer 1", await CallAfterAsync(client, 0));
        Assert.Equal("Bearer 1", await CallAfterAsync(client, renewedAfter - 1));

        _clock.Advance(TimeSpan.FromSeconds(1));
        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => client.List()));

        Assert.Equal(("Bearer 2", 2), (Last["authorization"], _fetches));
    }

    [Fact]
    public async Task A_token_serves_until_its_end_while_its_renewal_fails()
    {
        var client = CreateClient(TimeSpan.FromHours(1));
        await client.List();
        _isIssuerDown = true;

        Assert.Equal("Bearer 1", await CallAfterAsync(client, 3599));
        await Assert.ThrowsAsync<HttpRequestException>(() => CallAfterAsync(client, 1));

        _isIssuerDown = false;
        Assert.Equal("Bearer 2", await CallAfterAsync(client, 0));
    }

    [Fact]
    public async Task A_token_that_was_refused_does_not_serve_again()
    {
        var client = CreateClient(TimeSpan.FromHours(1));
        await client.List();
        _isIssuerDown = true;
        Answer("", status: 401);

        await Assert.ThrowsAsync<HttpRequestException>(() => CallAfterAsync(client, 3590));
        Assert.Equal(2, Requests.Count);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_renewal_that_hangs_or_fails_holds_no_call_up_and_is_not_repeated_for_each(bool hangs)
    {
        var tokens = TokenProvider.Expiring(async cancellation =>
        {
            await Task.Delay(++_fetches > 1 && hangs ? Timeout.Infinite : 0, cancellation);
            return _fetches == 1 ? ("old", _clock.GetUtcNow().AddHours(1)) : throw new HttpRequestException("The issuer is down.");
        });

        var client = new AnywhereClient(Address, new ApiOptions { Transport = Transport, TimeProvider = _clock, TokenProvider = tokens });
        await client.List();

        Assert.Equal("Bearer old", await CallAfterAsync(client, 3550).Soon());
        Assert.Equal(("Bearer old", 2), (await CallAfterAsync(client, 1).Soon(), _fetches));
    }

    [Fact]
    public async Task A_fetch_that_hangs_is_replaced_though_calls_still_wait_for_it()
    {
        var tokens = new TokenProvider(async cancellation =>
        {
            await Task.Delay(Interlocked.Increment(ref _fetches) == 1 ? Timeout.Infinite : 0, cancellation);
            return "fresh\r\n";
        });

        var client = new AnywhereClient(Address, new ApiOptions { Transport = Transport, TimeProvider = _clock, TokenProvider = tokens });
        var first = client.List();
        await Waiting.UntilAsync(() => _fetches == 1);
        _clock.Advance(TimeSpan.FromSeconds(60));
        var second = client.List();
        _clock.Advance(TimeSpan.FromSeconds(40));
        await Assert.ThrowsAsync<TimeoutException>(() => first.Soon());

        Assert.Equal(("Bearer fresh", 2), (await CallAfterAsync(client, 0).Soon(), _fetches));
        Assert.False(second.IsCompleted);
    }

    private AnywhereClient CreateClient(TimeSpan life) => new(Address, new ApiOptions
    {
        Transport = Transport,
        TimeProvider = _clock,
        TokenProvider = TokenProvider.Expiring(_ => _isIssuerDown
            ? throw new HttpRequestException("The issuer is down.")
            : Task.FromResult(($"{++_fetches}", _clock.GetUtcNow() + life))),
    });

    private async Task<string?> CallAfterAsync(AnywhereClient client, int seconds)
    {
        _clock.Advance(TimeSpan.FromSeconds(seconds));
        await client.List();
        return Last["authorization"];
    }
}
