using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Plait.Servers;

/// <summary>Passes TCP on to a loopback port, and forgets its connections on demand, as a NAT does.</summary>
public sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<Socket> _sockets = new();
    private int _connections;
    private volatile int _forgotten;

    public Relay(Uri target)
    {
        _listener.Start();
        Address = new UriBuilder(target) { Port = ((IPEndPoint)_listener.LocalEndpoint).Port }.Uri;
        _ = AcceptAsync(target.Port);
    }

    public Uri Address { get; }

    public int Connections => Volatile.Read(ref _connections);

    /// <summary>The connections so far stay open, and carry nothing more either way.</summary>
    public void Forget() => _forgotten = Connections;

    public void Dispose()
    {
        _listener.Dispose();

        foreach (var socket in _sockets)
        {
            socket.Dispose();
        }
    }

    private async Task AcceptAsync(int port)
    {
        while (true)
        {
            var near = await _listener.AcceptSocketAsync();
            var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            var number = Interlocked.Increment(ref _connections);
            near.NoDelay = true;
            _sockets.Enqueue(near);
            _sockets.Enqueue(far);

            await far.ConnectAsync(IPAddress.Loopback, port);
            _ = PassOnAsync(near, far, number);
            _ = PassOnAsync(far, near, number);
        }
    }

    private async Task PassOnAsync(Socket from, Socket to, int number)
    {
        var buffer = new byte[16 * 1024];

        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            if (number > _forgotten)
            {
                await to.SendAsync(buffer.AsMemory(0, count));
            }
        }

        if (number > _forgotten)
        {
            to.Shutdown(SocketShutdown.Send);
        }
    }
}
