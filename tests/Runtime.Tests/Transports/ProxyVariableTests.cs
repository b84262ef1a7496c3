using Plait.Dialing;
using Plait.Transports;

namespace Plait.Tests;

public sealed class ProxyVariableTests
{
    private static readonly Origin Api = Origin.Of(new Uri("https://api.example.test"));

    [Theory]
    [InlineData(true, "HTTPS_PROXY=http://proxy:388710")]
    [InlineData(true, "https_proxy=ftp://proxy")]
    [InlineData(true, "ALL_PROXY=socks5://")]
    [InlineData(false, "ALL_PROXY=socks5h://proxy")]
    [InlineData(false, "ALL_PROXY=ftp://proxy", "HTTPS_PROXY=proxy:3128")]
    [InlineData(false, "HTTP_PROXY=ftp://proxy")]
    [InlineData(false, "HTTPS_PROXY=")]
    public void An_unreadable_proxy_is_an_error_for_the_hosts_that_would_use_it(bool isError, params string[] variables) =>
        Assert.Equal(isError, From(variables).NameUnusableProxyFor(Api));

    [Theory]
    [InlineData("socks://proxy:1080/", "ALL_PROXY=socks://proxy:1080/")]
    [InlineData("socks5h://proxy/", "ALL_PROXY=socks5h://proxy")]
    [InlineData("socks5://me:p%40ss%2Fw%23@proxy:9/", "all_proxy=SOCKS5://me:p@ss/w#@proxy:9")]
    [InlineData("socks4a://me:p%40ss@[::1]:9/", "HTTPS_PROXY=socks4a://me:p%40ss@[::1]:9")]
    [InlineData(null, "ALL_PROXY=socks5://proxy", "HTTPS_PROXY=proxy:3128")]
    public void A_SOCKS_address_is_read_as_curl_reads_it(string? expected, params string[] variables) =>
        Assert.Equal(expected, From(variables).FindSocksProxyFor(Api)?.AbsoluteUri);

    [Fact]
    public void Under_CGI_a_client_cannot_name_the_proxy() =>
        Assert.Null(From("GATEWAY_INTERFACE=CGI/1.1", "HTTP_PROXY=socks5://proxy").FindSocksProxyFor(Origin.Of(new Uri("http://example.test"))));

    [Theory]
    [InlineData("*", "example.test 10.0.0.1 [::1]", "")]
    [InlineData("example.test", "example.test a.b.EXAMPLE.test example.test.", "myexample.test example.test.org test")]
    [InlineData(".Example.test.", "example.test a.example.test", "myexample.test")]
    [InlineData("*.example.test", "a.example.test a.b.example.test", "example.test myexample.test")]
    [InlineData("a.test , b.test c.test,,", "a.test b.test c.test", "d.test")]
    [InlineData("example.test:8443", "example.test:8443 a.example.test:8443", "example.test example.test:844")]
    [InlineData("example.test:443", "example.test", "example.test:80")]
    [InlineData("bücher.test", "bücher.test xn--bcher-kva.test", "bucher.test")]
    [InlineData("10.0.0.1", "10.0.0.1 [::ffff:10.0.0.1]", "10.0.0.10 110.0.0.1")]
    [InlineData("10.0.0.1:8443", "10.0.0.1:8443", "10.0.0.1")]
    [InlineData("10.0.0.0/8,192.168.1.77/24", "10.200.3.4 192.168.1.5", "11.0.0.1 192.168.2.5 ten.test [::a00:1]")]
    [InlineData("::1,[fd00::2],[fd00::3]:8443", "[::1] [0:0::1]:80 [fd00::2] [fd00::3]:8443", "[::2] [fd00::3] 0.0.0.1")]
    [InlineData("fd00::/8", "[fd12::1]", "[fe00::1] 253.0.0.1")]
    [InlineData("10.0.0.0/33,0.1,.,:80,*.,/,[", "", "10.0.0.1 127.0.0.1 example.test example.test:80")]
    public void NO_PROXY_takes_what_curl_and_Go_take(string list, string exempt, string proxied)
    {
        var exemptions = From($"NO_PROXY={list}").Exemptions;

        Assert.All(exempt.Split(' ', StringSplitOptions.RemoveEmptyEntries), host => Assert.True(Covers(host), host));
        Assert.All(proxied.Split(' ', StringSplitOptions.RemoveEmptyEntries), host => Assert.False(Covers(host), host));

        bool Covers(string host) => exemptions.Covers(Origin.Of(new Uri($"https://{host}")));
    }

    private static ProxyVariables From(params string[] variables) =>
        new(variables.Select(variable => variable.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
}
