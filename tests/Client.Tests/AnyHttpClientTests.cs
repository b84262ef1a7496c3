using System.Net;

namespace Plait.Tests;

[ApiClient]
[Headers("X-Key: k")]
public interface IAnywhere
{
    [Get("/pets")] Task List();

    [Get] Task Follow([Url] string url);
}

[ApiClient]
public interface IRepository<T>
{
    [Get("/one")] Task<T?> One();
}

/// <summary>A client takes an HttpClient as plain code would.</summary>
public sealed partial class AnyHttpClientTests : IDisposable
{
    private readonly Recorder _handler = new();
    private readonly HttpClient _http;

    public AnyHttpClientTests() => _http = new HttpClient(_handler);

    [ApiClient]
    private interface IHidden
    {
        [Get("/hidden")] Task Get();
    }

    public void Dispose()
    {
        _http.Dispose();
        _handler.Dispose();
    }

    [Fact]
    public async Task A_scheme_of_service_discovery_reaches_the_handlers()
    {
        _http.BaseAddress = new Uri("https+http://_admin.stock/v1/");
        var client = new AnywhereClient(_http);

        await client.List();
        await client.Follow("next?page=2");

        Assert.Equal(["https+http://_admin.stock/v1/pets k", "https+http://_admin.stock/v1/next?page=2 k"], _handler.Seen);
        await Assert.ThrowsAsync<ArgumentException>(() => client.Follow("ftp://stock/file"));
        Assert.Throws<ArgumentException>(() => new AnywhereClient(_http.BaseAddress));
    }

    [Fact]
    public async Task A_base_address_can_be_set_after_the_client_is_made()
    {
        _http.BaseAddress = new Uri("http://first");
        var client = new AnywhereClient(_http);
        _http.BaseAddress = new Uri("http://second");

        await client.List();

        Assert.Equal(["http://second/pets k"], _handler.Seen);
    }

    [Fact]
    public async Task With_no_base_address_only_an_absolute_url_can_be_called()
    {
        var client = new AnywhereClient(_http);

        await client.Follow("http://anywhere/pets");

        Assert.Equal(["http://anywhere/pets k"], _handler.Seen);
        Assert.Contains("BaseAddress", (await Assert.ThrowsAsync<InvalidOperationException>(client.List)).Message, StringComparison.Ordinal);
        await Assert.ThrowsAsync<InvalidOperationException>(() => client.Follow("/pets"));
    }

    [Theory]
    [InlineData(null, 600)]
    [InlineData(30, 30)]
    public async Task The_timeout_is_the_http_clients_unless_the_options_set_one(int? set, int expected)
    {
        var clock = new ManualClock();
        var options = set is { } seconds ? new ApiOptions { TimeProvider = clock, Timeout = TimeSpan.FromSeconds(seconds) } : new ApiOptions { TimeProvider = clock };
        (_http.BaseAddress, _http.Timeout, _handler.Hangs) = (new Uri("http://slow"), TimeSpan.FromMinutes(10), true);

        var call = new AnywhereClient(_http, options).List();
        await clock.FireAsync(TimeSpan.FromSeconds(expected));

        await Assert.ThrowsAsync<TimeoutException>(() => call.Soon());
    }

    [Fact]
    public async Task A_client_is_made_for_its_interface()
    {
        _http.BaseAddress = new Uri("http://shop");
        Type[] types = [typeof(IRepository<int>), typeof(IAnywhere)];

        await PlaitClient.For<IAnywhere>(_http).List();
        await PlaitClient.For<IHidden>(_http).Get();
        await PlaitClient.For<IRepository<Pet>>(_http).One();

        Assert.Equal(["http://shop/pets k", "http://shop/hidden ", "http://shop/one "], _handler.Seen);
        Assert.Equal([typeof(RepositoryClient<int>), typeof(AnywhereClient)], types.Select(type => PlaitClient.For(type, _http.BaseAddress).GetType()));
        Assert.Contains("[ApiClient]", Assert.Throws<InvalidOperationException>(() => PlaitClient.For<IDisposable>(_http)).Message, StringComparison.Ordinal);
    }

    private sealed class Recorder : HttpMessageHandler
    {
        public List<string> Seen { get; } = [];

        public bool Hangs { get; set; }

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Seen.Add($"{request.RequestUri} {(request.Headers.TryGetValues("X-Key", out var keys) ? keys.Single() : "")}");
            await Task.Delay(Hangs ? Timeout.Infinite : 0, cancellationToken);
            return new HttpResponseMessage(HttpStatusCode.NoContent);
        }
    }
}
