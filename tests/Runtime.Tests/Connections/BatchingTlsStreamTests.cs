using System.Net.Security;
using Plait.Dialing;
using Plait.Servers;

namespace Plait.Tests;

public sealed class BatchingTlsStreamTests
{
    private const int LargeBuffer = 128 * 1024;

    [Fact]
    public async Task A_burst_is_read_ahead_and_the_wait_after_it_holds_no_large_buffer()
    {
        var (near, far) = MemoryLink.CreatePair();
        await using var server = new SslStream(far);
        var accepting = server.AuthenticateAsServerAsync(TestCertificate.Server);
        await using var client = await TlsHandshake.RunAsync(near, "localhost", TestCertificate.Trust(), [], CancellationToken.None);
        await accepting.Soon();
        ((IReadLoopSource)client).OnReadLoopStarting(countDueBytes: () => 0);

        var burst = Bytes.Random(100_000);
        var received = new byte[burst.Length];
        await server.WriteAsync(burst);
        await client.ReadExactlyAsync(received).AsTask().Soon();

        Assert.Equal(burst, received);
        Assert.True(near.LargestReadBuffer > LargeBuffer);

        near.LargestReadBuffer = 0;
        var waiting = client.ReadAsync(received).AsTask();
        Assert.InRange(near.LargestReadBuffer, 1, LargeBuffer);

        await server.WriteAsync(burst.AsMemory(0, 1));
        Assert.Equal(1, await waiting.Soon());
    }
}
