using System.Net;
using Plait;
using Plait.Servers;
using Refit;

namespace Benchmarks;

/// <summary>Each contender at its best, on one HTTP/2 connection of its own.</summary>
internal sealed class Clients : IDisposable
{
    private readonly HttpClient _refitHttp;

    public Clients(Uri address, Version? version = null)
    {
        Transport = new Http2Transport(new Http2Options { Tls = TestCertificate.Trust(), MaxConnectionsPerOrigin = 1, MaxStreamsPerConnection = OpenStreams.Most, Proxy = null });
        Plait = new PlaitPetsClient(address, new ApiOptions { Transport = Transport });
        PlaitTicks = new PlaitTicksClient(address, new ApiOptions { Transport = Transport });

        Http = CreateHttpClient(address, version ?? HttpVersion.Version20);
        ByHand = new HandWrittenPets(Http);

        _refitHttp = CreateHttpClient(address, version ?? HttpVersion.Version20);
        Refit = CreateRefit(_refitHttp);
    }

    public Http2Transport Transport { get; }

    public HttpClient Http { get; }

    public IPlaitPets Plait { get; }

    public IPlaitTicks PlaitTicks { get; }

    public IRefitPets Refit { get; }

    public HandWrittenPets ByHand { get; }

    public static SocketsHttpHandler CreateHandler() => new() { SslOptions = TestCertificate.Trust(), UseCookies = false, UseProxy = false };

    public static RefitSettings SettingsFor(Version version) => new(new SystemTextJsonContentSerializer(AllJson.Default.Options))
    {
        Version = version,
        VersionPolicy = HttpVersionPolicy.RequestVersionExact,
    };

    public static IRefitPets CreateRefit(HttpClient http) => RestService.ForGenerated<IRefitPets>(http, SettingsFor(http.DefaultRequestVersion));

    public void Dispose()
    {
        Transport.Dispose();
        Http.Dispose();
        _refitHttp.Dispose();
    }

    private static HttpClient CreateHttpClient(Uri address, Version version) =>
        new(CreateHandler())
        {
            BaseAddress = address,
            DefaultRequestVersion = version,
            DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
}
