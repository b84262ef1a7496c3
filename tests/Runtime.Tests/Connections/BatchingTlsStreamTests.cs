using System.Net.Security;
using System.Security.Authentication;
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

    [Fact]
    public async Task A_large_write_during_a_renegotiation_gets_through()
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("The server's side of a renegotiation is tested only with OpenSSL.");
            return;
        }

        var (near, far) = MemoryLink.CreatePair();
        await using var server = new SslStream(far);
        var accepting = server.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
        {
            ServerCertificate = TestCertificate.Server,
            EnabledSslProtocols = SslProtocols.Tls12,
            AllowRenegotiation = true,
            RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is null,
        });

        await using var client = await TlsHandshake.RunAsync(near, "localhost", TestCertificate.Trust(), [], CancellationToken.None);
        await accepting.Soon();
        var reading = client.ReadAsync(new byte[1]).AsTask();

        // The client's hello is held up, so that the write starts in the middle of the handshake.
        var hello = new TaskCompletionSource();
        var writes = near.Writes;
        near.WriteGate = hello.Task;
        var renegotiating = server.NegotiateClientCertificateAsync();
        await Waiting.UntilAsync(() => near.Writes > writes);

        var message = Bytes.Random(100_000);
        var writing = client.WriteAsync(message).AsTask();
        hello.SetResult();
        await renegotiating.Soon();

        var received = new byte[message.Length];
        await server.ReadExactlyAsync(received).AsTask().Soon();
        await writing.Soon();
        Assert.Equal(message, received);

        await server.WriteAsync(message.AsMemory(0, 1));
        Assert.Equal(1, await reading.Soon());
    }
}
