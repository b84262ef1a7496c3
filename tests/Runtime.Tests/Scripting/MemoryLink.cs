using System.IO.Pipelines;
using Plait.Buffers;
using Plait.Dialing;

namespace Plait.Tests;

/// <summary>One end of a duplex link in memory.</summary>
internal sealed class MemoryLink : AsyncStream, IReadLoopSource
{
    private readonly Stream _input;
    private readonly PipeWriter _output;
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _writing = new();
    private int _writes;
    private Func<int> _countDueBytes = () => 0;
    private int _recounts;

    private MemoryLink(Pipe input, Pipe output)
    {
        _input = input.Reader.AsStream();
        _output = output.Writer;
    }

    public override bool CanRead => true;

    public override bool CanWrite => true;

    /// <summary>Each write waits for this first, and fails if it does.</summary>
    public Task WriteGate { get; set; } = Task.CompletedTask;

    /// <summary>The writes that have begun.</summary>
    public int Writes => Volatile.Read(ref _writes);

    public int MaxReadSize { get; set; } = int.MaxValue;

    /// <summary>What the connection says that a read may wait for.</summary>
    public int DueBytes => _countDueBytes();

    public int Recounts => Volatile.Read(ref _recounts);

    public int LargestReadBuffer { get; set; }

    public Task Closed => _closed.Task;

    public static (MemoryLink Client, MemoryLink Server) CreatePair()
    {
        var unbounded = new PipeOptions(pauseWriterThreshold: 0, useSynchronizationContext: false);
        var up = new Pipe(unbounded);
        var down = new Pipe(unbounded);
        return (new MemoryLink(down, up), new MemoryLink(up, down));
    }

    public void OnReadLoopStarting(Func<int> countDueBytes) => _countDueBytes = countDueBytes;

    public void RecountDueBytes() => Interlocked.Increment(ref _recounts);

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        LargestReadBuffer = Math.Max(LargestReadBuffer, buffer.Length);
        return _input.ReadAsync(buffer[..Math.Min(buffer.Length, MaxReadSize)], cancellationToken);
    }

    public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var gate = WriteGate;
        Interlocked.Increment(ref _writes);
        await gate.WaitAsync(cancellationToken);
        Task flush;

        lock (_writing)
        {
            ObjectDisposedException.ThrowIf(Closed.IsCompleted, this);
            flush = _output.WriteAsync(buffer, CancellationToken.None).AsTask();
        }

        await flush;
    }

    protected override void Dispose(bool disposing)
    {
        lock (_writing)
        {
            _closed.TrySetResult();
            _output.Complete();
        }

        base.Dispose(disposing);
    }
}
