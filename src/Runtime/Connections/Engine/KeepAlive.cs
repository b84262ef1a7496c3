using Plait.Protocol;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>
/// Finds a dead connection by PING. It pings only while streams are open and the server is silent, because load
/// balancers answer frequent pings with GOAWAY.
/// </summary>
internal sealed class KeepAlive : IDisposable
{
    private readonly Multiplexer _connection;
    private readonly ITimer _timer;
    private long? _bytesReceivedAtPing;

    private KeepAlive(Multiplexer connection)
    {
        _connection = connection;
        _timer = Detached.Timer(connection.Options.TimeProvider, Check, Timeout.InfiniteTimeSpan);
        _timer.Restart(connection.Options.KeepAliveInterval);
    }

    public static KeepAlive? Start(Multiplexer connection) =>
        connection.Options.KeepAliveInterval == Timeout.InfiniteTimeSpan ? null : new KeepAlive(connection);

    public void Dispose() => _timer.Dispose();

    private void Check()
    {
        var options = _connection.Options;
        var (silence, bytesReceived, hasStreams) = _connection.GetLiveness();

        if (bytesReceived == _bytesReceivedAtPing)
        {
            var message = $"The server did not answer a keep-alive PING within {options.KeepAliveTimeout}.";
            _connection.Abort(new Fault(Http2ErrorKind.KeepAliveTimeout, message));
        }
        else if (silence < options.KeepAliveInterval)
        {
            _timer.Restart(options.KeepAliveInterval - silence);
        }
        else if (!hasStreams)
        {
            _timer.Restart(options.KeepAliveInterval);
        }
        else
        {
            _bytesReceivedAtPing = bytesReceived;
            _timer.Restart(options.KeepAliveTimeout);
            Ping();
        }
    }

    private void Ping()
    {
        using (_connection.Enter())
        {
            if (_connection.EndFault is null)
            {
                _connection.Acknowledgements.SendPing(_connection.Session);
            }
        }
    }
}
