using System.Net.Sockets;
using Plait.Threading;

namespace Plait.Dialing;

/// <summary>
/// How many bytes must have arrived before Linux wakes a socket's reader (SO_RCVLOWAT). A read that does not have to wait
/// gets whatever is there, and the end of the connection always wakes.
/// </summary>
internal sealed class LowWaterMark : IDisposable
{
    public static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);

    private const int Lowest = 1;

    /// <summary>From this version on, lowering the mark wakes a reader for the bytes that are already there.</summary>
    private static readonly Version OldestKernel = new(4, 18);

    private readonly Lock _gate = new();
    private readonly Socket _socket;
    private readonly ITimer _timer;
    private int _bytes = Lowest;

    private LowWaterMark(Socket socket, TimeProvider time)
    {
        _socket = socket;
        _timer = Detached.Timer(time, Lower, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Returns null where the system has no such mark, or treats it in another way.</summary>
    public static LowWaterMark? Of(Socket socket, TimeProvider time) =>
        OperatingSystem.IsLinux() && Environment.OSVersion.Version >= OldestKernel ? new LowWaterMark(socket, time) : null;

    /// <summary>No read may then wait without <see cref="LowerSoon"/>.</summary>
    public void Raise(int bytes) => Set(bytes);

    public void LowerSoon() => _timer.Restart(LongestWait);

    public void Lower() => Set(Lowest);

    public void Dispose() => _timer.Dispose();

    private void Set(int wanted)
    {
        try
        {
            // For a mark that its buffer cannot hold, Linux may clamp the TCP window.
            var bytes = wanted == Lowest ? Lowest : Math.Min(wanted, _socket.ReceiveBufferSize / 4);

            lock (_gate)
            {
                if (bytes != _bytes)
                {
                    _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater, bytes);
                    _bytes = bytes;
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // A sandbox may lack the option, and a closed socket is for its reader to report.
        }
    }
}
