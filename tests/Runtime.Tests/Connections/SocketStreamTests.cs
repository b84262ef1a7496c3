using System.Net;
using System.Net.Sockets;
using Plait.Dialing;

namespace Plait.Tests;

/// <summary>The clock stands still in these, so a read that depends on the timer without need never returns.</summary>
public sealed class SocketStreamTests : IDisposable
{
    private const int Megabyte = 1 << 20;

    private readonly ManualClock _clock = new();
    private readonly byte[] _buffer = new byte[Megabyte];
    private readonly Socket _server;
    private readonly SocketStream _stream;
    private Func<int> _countDueBytes = () => 0;

    public SocketStreamTests()
    {
        using var listener = new TcpListener(IPAddress.Loopback, port: 0);
        listener.Start();

        var client = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        client.Connect(listener.LocalEndpoint);
        _server = listener.AcceptSocket();
        _server.NoDelay = true;
        _stream = new SocketStream(client, _clock);
        _stream.OnReadLoopStarting(() => _countDueBytes());

        Prerequisites.Require(!client.Blocking, "Only Linux 4.18 and later has this low-water mark.");
    }

    private int Mark => (int)_stream.Socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReceiveLowWater)!;

    public void Dispose()
    {
        _stream.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task A_poll_gets_less_than_the_mark()
    {
        await StartPollingAsync();
        await DeliverAsync(3);

        Assert.Equal(3, await ReadAsync().Soon());
        Assert.True(Mark > 3);
    }

    [Fact]
    public async Task When_polls_find_nothing_one_byte_wakes_the_read()
    {
        await StartPollingAsync();
        var read = ReadAsync();
        await Waiting.UntilAsync(() => Mark == 1);
        Assert.False(read.IsCompleted);

        _server.Send([7]);
        Assert.Equal(1, await read.Soon());
    }

    [Fact]
    public async Task No_byte_is_missed_as_polling_starts_and_stops()
    {
        var random = new Random(9);

        for (var round = 0; round < 2000; round++)
        {
            var read = ReadAsync();
            Thread.SpinWait(random.Next(400));
            _server.Send([1, 2]);
            var count = await read.Soon();

            _server.Send([3]);

            while (count < 3)
            {
                count += await ReadAsync().Soon();
            }

            Assert.Equal(3, count);
        }
    }

    [Fact]
    public async Task A_poll_tells_a_reset_from_a_close()
    {
        await StartPollingAsync();
        _server.Close(timeout: 0);
        await Waiting.UntilAsync(() => _stream.Socket.Poll(0, SelectMode.SelectRead));

        var error = await Assert.ThrowsAsync<IOException>(() => ReadAsync().Soon());
        Assert.Equal(SocketError.ConnectionReset, Assert.IsType<SocketException>(error.InnerException).SocketErrorCode);
    }

    [Fact]
    public async Task A_poll_can_be_cancelled()
    {
        await StartPollingAsync();
        await DeliverAsync(1);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => _stream.ReadAsync(_buffer, new CancellationToken(canceled: true)).AsTask());
    }

    [Fact]
    public async Task A_read_lets_a_batch_of_due_bytes_collect()
    {
        var read = await WaitWithOneByteAsync();
        var mark = Mark;

        await _server.SendAsync(new byte[mark - 1]);
        Assert.Equal(mark, await read.Soon());
    }

    [Fact]
    public async Task A_server_that_pauses_is_heard_after_the_longest_wait()
    {
        var read = await WaitWithOneByteAsync();
        await _clock.FireAsync(LowWaterMark.LongestWait);

        Assert.Equal(1, await read.Soon());
    }

    [Fact]
    public async Task The_wait_for_a_batch_ends_when_none_is_expected_any_more()
    {
        var read = await WaitWithOneByteAsync();
        _countDueBytes = () => 0;
        _stream.RecountDueBytes();

        Assert.Equal(1, await read.Soon());
    }

    [Fact]
    public async Task A_call_that_starts_as_the_mark_is_raised_is_not_held_back()
    {
        var counts = new Queue<int>([Megabyte]);
        _countDueBytes = () => counts.TryDequeue(out var count) ? count : 0;
        var read = ReadAsync();
        _server.Send([7]);

        Assert.Equal(1, await read.Soon());
    }

    [Fact]
    public async Task The_wait_for_a_batch_ends_with_the_connection()
    {
        var read = await WaitWithOneByteAsync();
        _server.Shutdown(SocketShutdown.Send);

        Assert.Equal(1, await read.Soon());
        Assert.Equal(0, await ReadAsync().Soon());
    }

    [Fact]
    public async Task The_last_bytes_that_are_due_are_not_held_back()
    {
        _countDueBytes = () => 100_000;
        var read = ReadAsync();
        _server.Send([7]);

        Assert.Equal(1, await read.Soon());
    }

    [Fact]
    public async Task A_closed_stream_fails_its_reads_and_ignores_hints()
    {
        var read = await WaitWithOneByteAsync();
        await _stream.DisposeAsync();
        await Waiting.UntilAsync(() => read.IsCompleted);

        await Assert.ThrowsAsync<ObjectDisposedException>(ReadAsync);
        _countDueBytes = () => 0;
        _stream.RecountDueBytes();
    }

    private Task<int> ReadAsync() => _stream.ReadAsync(_buffer, TestContext.Current.CancellationToken).AsTask();

    private Task DeliverAsync(int count)
    {
        _server.Send(new byte[count]);
        return Waiting.UntilAsync(() => _stream.Socket.Available == count);
    }

    private async Task StartPollingAsync()
    {
        await DeliverAsync(1);
        await ReadAsync().Soon();
        Assert.True(Mark > 1);
    }

    private async Task<Task<int>> WaitWithOneByteAsync()
    {
        _countDueBytes = () => Megabyte;
        var read = ReadAsync();
        await DeliverAsync(1);

        Assert.False(read.IsCompleted);
        return read;
    }
}
