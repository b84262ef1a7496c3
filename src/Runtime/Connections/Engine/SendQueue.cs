using Plait.Protocol;

namespace Plait.Connections;

/// <summary>Streams with content to send. They take turns, a frame at a time, while the output has room.</summary>
internal sealed class SendQueue(Session session)
{
    /// <summary>Large enough for few system calls, and small enough that a new request is not held up long.</summary>
    private const int OutputHighWater = 128 * 1024;

    private readonly LinkedList<ExchangeWriter> _writers = new();

    public void Add(ExchangeWriter writer)
    {
        _writers.AddLast(writer.Node);
        Pump();
    }

    /// <summary>Sends what can be sent. To be called whenever a window may have opened or the output has drained.</summary>
    public void Pump()
    {
        var blocked = 0;

        while (blocked < _writers.Count && session.OutputLength < OutputHighWater)
        {
            var node = _writers.First!;
            _writers.RemoveFirst();
            blocked = node.Value.TrySendFrame(session) ? 0 : blocked + 1;

            if (node.Value.HasPending)
            {
                _writers.AddLast(node);
            }
        }
    }
}
