using Plait.Buffers;
using Plait.Dialing;
using Plait.Threading;

namespace Plait.Connections;

/// <summary>Runs the read loop and the write loop between a byte stream and a multiplexer, and closes the stream after.</summary>
internal sealed class Wire
{
    private const int ReadSize = 32 * 1024;

    /// <summary>After this much, readers get their turn while the bytes are still in the cache, and before they pile up.</summary>
    private const int BytesPerTurn = 48 * 1024;

    /// <summary>How long one direction gets to finish after the other has: to write GOAWAY, or to read the last answers.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Stream _stream;
    private readonly IReadLoopSource? _source;
    private readonly FrameLog? _log;

    /// <summary>Takes over <paramref name="stream"/>, and sends the preface.</summary>
    public Wire(Stream stream, Http2ConnectionOptions options, IConnectionOwner owner)
    {
        _stream = stream;
        _source = stream as IReadLoopSource;
        _log = options.FrameLog is { } sink ? new FrameLog(sink) : null;
        Multiplexer = new Multiplexer(options, owner, _log);
        _source?.OnReadLoopStarting(() => Multiplexer.DueBytes);
        Completion = Detached.Run(RunAsync);
    }

    public Multiplexer Multiplexer { get; }

    /// <summary>Completes when the stream has been closed. It never fails.</summary>
    public Task Completion { get; }

    /// <exception cref="Http2Exception">The connection ended before the server's SETTINGS.</exception>
    public async Task WaitForSettingsAsync(CancellationToken cancellation)
    {
        if (!await Multiplexer.Ready.WaitAsync(cancellation).ConfigureAwait(false))
        {
            throw Multiplexer.Refusal!.ToException();
        }
    }

    private async Task RunAsync()
    {
        using var stop = new CancellationTokenSource();
        var writing = WriteLoopAsync(stop.Token);
        var reading = Task.Run(() => ReadLoopAsync(stop.Token));

        // An orderly end leaves output to write. After a failed write, the server's last words are still to be read.
        var first = await Task.WhenAny(writing, Multiplexer.Ended).ConfigureAwait(false);
        var other = first == writing ? Multiplexer.Ended : writing;
        await other.WaitAsync(Linger, Multiplexer.Options.TimeProvider).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Multiplexer.OnLost(writing.IsCompleted ? await writing.ConfigureAwait(false) : null);

        await stop.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await CloseStreamAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(reading, writing).WaitAsync(Linger).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        if (_log is not null)
        {
            await _log.CompleteAsync().ConfigureAwait(false);
        }
    }

    private async Task CloseStreamAsync() => await _stream.DisposeAsync().ConfigureAwait(false);

    private async Task ReadLoopAsync(CancellationToken stop)
    {
        var input = new ByteBuffer();
        var sinceTurn = 0;

        try
        {
            while (await _stream.ReadAsync(input.GetMemory(ReadSize), stop).ConfigureAwait(false) is > 0 and var count)
            {
                input.Advance(count);
                Multiplexer.Receive(input, count);
                sinceTurn += count;

                if (sinceTurn >= BytesPerTurn)
                {
                    sinceTurn = 0;
                    await Task.Yield();
                }
            }

            Multiplexer.OnLost(cause: null);
        }
        catch (Exception error)
        {
            Multiplexer.OnLost(error);
        }

        input.Reset();
    }

    /// <summary>Writes whatever all streams have queued since the last write, in one. Returns what stopped it early.</summary>
    private async Task<Exception?> WriteLoopAsync(CancellationToken stop)
    {
        var output = new ByteBuffer();

        try
        {
            while (Multiplexer.TakeOutput(output))
            {
                if (output.IsEmpty)
                {
                    await Multiplexer.OutputSignal.WaitAsync(CancellationToken.None).ConfigureAwait(false);
                    continue;
                }

                // The answer to a request or a PING must not wait for a download's bytes to collect.
                _source?.RecountDueBytes();

                await _stream.WriteAsync(output.Memory, stop).ConfigureAwait(false);
                await _stream.FlushAsync(stop).ConfigureAwait(false);
                output.Reset();
            }

            return null;
        }
        catch (Exception error)
        {
            Multiplexer.OnWriteFailed(error);
            return error;
        }
    }
}
