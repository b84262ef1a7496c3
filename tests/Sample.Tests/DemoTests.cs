using HueClient;
using HueEmulator;

namespace Plait.Tests;

public sealed class DemoTests
{
    [Fact]
    public async Task The_demo_pairs_lists_changes_and_watches_on_one_connection()
    {
        using var output = new StringWriter();

        await Demo.RunAsync(output, CancellationToken.None).Soon();

        Assert.Matches(@"(?s)link button not pressed.*Paired.*Reading lamp +off.*Event: Reading lamp is now on, 75%.*5 requests.* on 1 HTTP/2 connection", output.ToString());
    }

    [Theory]
    [InlineData("the id in upper case", true)]
    [InlineData("another id", false)]
    [InlineData("another authority", false)]
    public async Task The_certificate_must_be_the_authoritys_and_name_the_bridge(string expectation, bool isAccepted)
    {
        await using var bridge = await EmulatedBridge.StartAsync();
        await using var impostor = await EmulatedBridge.StartAsync();

        var tls = expectation switch
        {
            "the id in upper case" => BridgeTrust.For(bridge.Id.ToUpperInvariant(), bridge.Root),
            "another id" => BridgeTrust.For("001788fffe000000", bridge.Root),
            _ => BridgeTrust.For(bridge.Id, impostor.Root),
        };

        await using var transport = new Http2Transport(new() { Tls = tls });
        var error = await Record.ExceptionAsync(() => new HueBridgeClient(bridge.Address, new() { Transport = transport }).Pair(new("test#test")));

        Assert.True(isAccepted ? error is null : error is Http2Exception { Kind: Http2ErrorKind.TlsFailed }, error?.ToString());
    }
}
