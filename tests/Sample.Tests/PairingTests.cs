using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using System.Text.Json.Nodes;
using HueClient;
using HueEmulator;

namespace Plait.Tests;

public sealed class PairingTests : SampleTest
{
    [Fact]
    public async Task Discover_lists_the_bridge_that_answers()
    {
        await StartBridgeAsync(Quick);
        var responder = Bridge.DiscoveryEndPoint.ToString();

        Assert.Equal($"Bridge\tModel\tAddress\n{Bridge.Id}\tBSB003\t{Bridge.Address.Authority}\n", await RunAsync("discover", "--responder", responder));
        Assert.Equal(Bridge.Id, (string?)JsonNode.Parse(await RunAsync("discover", "--responder", responder, "--json"))![0]!["id"]);
    }

    [Fact]
    public async Task Discover_passes_over_nonsense_and_says_what_to_do_when_nothing_answers()
    {
        using var responder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var run = Start("discover", "--responder", responder.Client.LocalEndPoint!.ToString()!, "--wait", "1");

        await responder.SendAsync(Bytes.Random(40), (await responder.ReceiveAsync()).RemoteEndPoint);

        await run.ExpectAsync(1, "No bridge answered");
    }

    [Fact]
    public async Task Pairing_counts_down_until_the_button_is_pressed_and_stores_a_private_file()
    {
        await StartBridgeAsync(new());
        var run = Start(["pair", Bridge.Address.Authority, "--wait", "3600"], new HurriedClock(), onTerminal: true);

        await run.Output.WaitForAsync("3598 s left");
        Bridge.PressLinkButton();
        await run.ExpectAsync(0);

        var stored = JsonNode.Parse(await File.ReadAllTextAsync(PairingPath))!;
        Assert.Equal((1, Bridge.Id), ((int)stored["version"]!, (string?)stored["bridgeId"]));
        Assert.DoesNotContain((string)stored["applicationKey"]!, run.Output.ToString(), StringComparison.Ordinal);
        Assert.Equal([PairingPath], Directory.GetFiles(Folder));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(PairingPath) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Fact]
    public async Task A_pairing_that_times_out_leaves_the_earlier_one_alone()
    {
        await PairAsync();
        var before = await File.ReadAllTextAsync(PairingPath);
        await using var other = await EmulatedBridge.StartAsync();

        await Start("pair", other.Address.ToString(), "--wait", "3").ExpectAsync(3, "not pressed within 3 s");

        Assert.Equal(before, await File.ReadAllTextAsync(PairingPath));
    }

    [Theory]
    [InlineData(false, "is not the one that was pinned")]
    [InlineData(true, "not signed by the authority")]
    public async Task Another_certificate_at_the_same_address_is_refused_before_the_key_is_sent(bool usesAuthority, string reason)
    {
        await StartBridgeAsync(Quick with { Identity = BridgeIdentity.Create(BridgeIdentity.DefaultId.ToUpperInvariant()), TlsVersions = SslProtocols.Tls12 });
        var authority = Path.Combine(Folder, "ca.pem");
        await File.WriteAllTextAsync(authority, BridgeIdentity.Create().RootPem + "\n" + Bridge.RootPem, Encoding.Unicode);
        await RunAsync(["pair", Bridge.Address.Authority, .. usesAuthority ? new[] { "--ca", authority } : []]);
        File.Delete(authority);
        await RunAsync("lights");

        await StartBridgeAsync(Quick with { Port = Bridge.Address.Port });

        Assert.Contains("run 'pair' again", (await Start("lights").ExpectAsync(3, reason)).Error.ToString(), StringComparison.Ordinal);
        await Start("watch").ExpectAsync(3, reason);
        Assert.Empty(Bridge.Traffic.RequestsPerConnection);
    }

    [Fact]
    public async Task A_certificate_of_the_right_authority_for_another_bridge_is_refused()
    {
        await StartBridgeAsync(Quick);
        await using var bridge = new Bridge(Bridge.Address, new BridgeTrust(Bridge.RootPem, bridgeId: "001788fffe000000"), new HurriedClock());

        await Assert.ThrowsAsync<Http2Exception>(() => bridge.CreateClient(null).GetConfig());

        Assert.Equal($"is for '{Bridge.Id}', not for the bridge 001788fffe000000", bridge.Trust.Refusal);
    }

    [Fact]
    public async Task A_key_that_the_bridge_has_forgotten_is_explained_without_its_HTML()
    {
        var options = Quick;
        await PairAsync(options);
        await StartBridgeAsync(options with { Port = Bridge.Address.Port });

        var run = await Start("lights").ExpectAsync(3);

        Assert.Equal("The bridge does not know this program's key. Run 'pair' again.\n", run.Error.ToString());
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public async Task The_file_opens_after_Notepad_has_saved_it(string encoding)
    {
        await PairAsync();
        var expected = await RunAsync("lights");

        await File.WriteAllTextAsync(PairingPath, (await File.ReadAllTextAsync(PairingPath)).ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        Assert.Equal(expected, await RunAsync("lights"));
    }

    [Fact]
    public void A_file_of_format_version_1_opens()
    {
        File.WriteAllText(PairingPath, $$"""
            {"version": 1, "address": "https://bridge.test/", "bridgeId": "001788FFFE000001", "applicationKey": "key", "certificateSha256": "{{new string('A', 64)}}"}
            """);

        var pairing = PairingFile.Load(PairingPath);

        Assert.Equal(("bridge.test", "key"), (pairing.Address.Host, pairing.ApplicationKey));
        Assert.Equal(("001788FFFE000001", new string('A', 64)), (pairing.CreateTrust().BridgeId, pairing.CreateTrust().Pin));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "format version 2")]
    [InlineData("certificateSha256", "other", "no valid \"certificateSha256\"")]
    [InlineData("https:", "http:", "no valid \"address\"")]
    [InlineData("\"bridgeId\":", "\"bridgeId\"", "not valid JSON, at line 4")]
    [InlineData("\"bridgeId\": \"", "\"bridgeId\": \"\\ud800", "half of a character")]
    [InlineData("bridgeId", "\\ud800", "half of a character")]
    public async Task A_file_that_cannot_be_used_says_why(string original, string replacement, string reason)
    {
        await Start("lights").ExpectAsync(3, "No bridge is paired");
        await PairAsync();

        await File.WriteAllTextAsync(PairingPath, (await File.ReadAllTextAsync(PairingPath)).Replace(original, replacement, StringComparison.Ordinal));

        await Start("lights").ExpectAsync(3, reason);
    }
}
