using System.Net;
using System.Threading.Channels;

namespace Plait.Tests;

/// <summary>Gives a test the server's side of each connection that a transport dials, in memory.</summary>
internal sealed class ScriptedServer
{
    private readonly Channel<ScriptedPeer> _peers = Channel.CreateUnbounded<ScriptedPeer>();
    private int _dials;

    public static Uri Address { get; } = new("http://scripted.test");

    public int Dials => Volatile.Read(ref _dials);

    public ValueTask<Stream> ConnectAsync(DnsEndPoint endPoint, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Assert.EndsWith(".test", endPoint.Host, StringComparison.Ordinal);

        var (client, server) = MemoryLink.CreatePair();
        Interlocked.Increment(ref _dials);
        _peers.Writer.TryWrite(new ScriptedPeer(server) { ClientLink = client });
        return new ValueTask<Stream>(client);
    }

    /// <summary>Gives the next connection, with nothing read or sent yet.</summary>
    public Task<ScriptedPeer> AcceptSilentlyAsync() => _peers.Reader.ReadAsync().AsTask().Soon();

    public async Task<ScriptedPeer> AcceptAsync(params (int Id, long Value)[] settings) => await (await AcceptSilentlyAsync()).HandshakeAsync(settings);
}
