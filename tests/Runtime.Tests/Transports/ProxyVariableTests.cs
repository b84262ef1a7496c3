using Plait.Dialing;
using Plait.Transports;

namespace Plait.Tests;

public sealed class ProxyVariableTests
{
    [Theory]
    [InlineData(true, "HTTPS_PROXY=http://proxy:388710")]
    [InlineData(true, "https_proxy=ftp://proxy")]
    [InlineData(true, "ALL_PROXY=socks5h://proxy", "NO_PROXY=ample.test")]
    [InlineData(false, "ALL_PROXY=socks5h://proxy", "NO_PROXY=other, .example.test")]
    [InlineData(false, "ALL_PROXY=socks5h://proxy", "no_proxy=API.example.test")]
    [InlineData(false, "ALL_PROXY=socks5h://proxy", "HTTPS_PROXY=proxy:3128")]
    [InlineData(false, "HTTP_PROXY=ftp://proxy")]
    [InlineData(false, "HTTPS_PROXY=")]
    public void An_unreadable_proxy_is_an_error_for_the_hosts_that_would_use_it(bool isError, params string[] variables) =>
        Assert.Equal(isError, From(variables).NameUnusableProxyFor(Origin.Of(new Uri("https://api.example.test"))));

    [Theory]
    [InlineData("NO_PROXY=*", true)]
    [InlineData("NO_PROXY=*.example.test", false)]
    public void A_star_alone_exempts_every_host(string variable, bool exemptsAll) => Assert.Equal(exemptsAll, From(variable).ExemptAll);

    private static ProxyVariables From(params string[] variables) =>
        new(variables.Select(variable => variable.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
}
