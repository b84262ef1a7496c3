using System.Net;
using System.Net.Sockets;

namespace Plait.Dialing;

/// <summary>Connects to a host by racing its addresses, so that a dead IPv6 route costs only a moment (RFC 8305).</summary>
internal static class TcpDialer
{
    /// <summary>The Connection Attempt Delay of RFC 8305 §5.</summary>
    private static readonly TimeSpan AttemptDelay = TimeSpan.FromMilliseconds(250);

    public static async ValueTask<Stream> ConnectAsync(DnsEndPoint endPoint, TimeProvider time, bool usesLowWaterMark, CancellationToken cancellation)
    {
        var addresses = IPAddress.TryParse(endPoint.Host, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(endPoint.Host, cancellation).ConfigureAwait(false);

        var socket = await RaceAsync(
            AlternateFamilies(Array.ConvertAll(addresses, Unmap)),
            (address, token) => ConnectAsync(new IPEndPoint(address, endPoint.Port), token),
            time,
            cancellation).ConfigureAwait(false);

        return usesLowWaterMark ? new SocketStream(socket, TimeProvider.System) : new NetworkStream(socket, ownsSocket: true);
    }

    /// <summary>An address such as ::ffff:127.0.0.1 is an IPv4 one (RFC 4291 §2.5.5.2), which an IPv6 socket cannot reach.</summary>
    public static IPAddress Unmap(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    /// <summary>Starts an attempt whenever one fails or the delay passes, and keeps the first that succeeds.</summary>
    internal static async Task<T> RaceAsync<T>(
        Queue<IPAddress> addresses,
        Func<IPAddress, CancellationToken, Task<T>> connect,
        TimeProvider time,
        CancellationToken cancellation)
        where T : IDisposable
    {
        using var race = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var attempts = new List<Task<T>>();
        Task<T>? lastFailure = null;

        try
        {
            while (addresses.Count > 0 || attempts.Count > 0)
            {
                cancellation.ThrowIfCancellationRequested();

                if (addresses.TryDequeue(out var address))
                {
                    attempts.Add(connect(address, race.Token));
                }

                var delay = Task.Delay(addresses.Count > 0 ? AttemptDelay : Timeout.InfiniteTimeSpan, time, race.Token);

                if (await Task.WhenAny([.. attempts, delay]).ConfigureAwait(false) is Task<T> finished)
                {
                    attempts.Remove(finished);

                    if (finished.IsCompletedSuccessfully)
                    {
                        return finished.Result;
                    }

                    _ = finished.Exception;
                    lastFailure = finished;
                }
            }

            return await (lastFailure ?? throw new SocketException((int)SocketError.HostNotFound)).ConfigureAwait(false);
        }
        finally
        {
            await race.CancelAsync().ConfigureAwait(false);
            attempts.ForEach(DisposeWhenDone);
        }
    }

    /// <summary>Disposes what an abandoned attempt still produces.</summary>
    internal static void DisposeWhenDone<T>(Task<T> attempt)
        where T : IDisposable =>
        attempt.ContinueWith(
            static done =>
            {
                if (done.Exception is null && !done.IsCanceled)
                {
                    done.Result?.Dispose();
                }
            },
            TaskScheduler.Default);

    // RFC 8305 §4
    internal static Queue<IPAddress> AlternateFamilies(IPAddress[] addresses)
    {
        var preferred = new Queue<IPAddress>(Array.FindAll(addresses, address => address.AddressFamily == addresses[0].AddressFamily));
        var others = new Queue<IPAddress>(Array.FindAll(addresses, address => address.AddressFamily != addresses[0].AddressFamily));
        var alternating = new Queue<IPAddress>();

        while (alternating.Count < addresses.Length)
        {
            if (preferred.TryDequeue(out var first))
            {
                alternating.Enqueue(first);
            }

            if (others.TryDequeue(out var second))
            {
                alternating.Enqueue(second);
            }
        }

        return alternating;
    }

    private static async Task<Socket> ConnectAsync(IPEndPoint endPoint, CancellationToken cancellation)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);

        try
        {
            // The write loop does its own coalescing.
            socket.NoDelay = true;
            await socket.ConnectAsync(endPoint, cancellation).ConfigureAwait(false);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
