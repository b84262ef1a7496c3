namespace Plait.Tests;

/// <summary>A file on a slow disk: its second read takes no token, and lasts until the test lets it go.</summary>
internal sealed class SlowSource(byte[] bytes) : MemoryStream(bytes)
{
    private readonly TaskCompletionSource<CancellationToken> _stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _resumed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _reads;

    /// <summary>Gives the token of the slow read, once that has begun.</summary>
    public Task<CancellationToken> Stalled => _stalled.Task;

    public void Resume() => _resumed.SetResult();

    /// <summary>Completes when the slow read has been told to stop.</summary>
    public async Task WaitUntilStoppedAsync() => await Task.WhenAny(Task.Delay(Timeout.Infinite, await Stalled.Soon())).Soon();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        if (++_reads == 2)
        {
            _stalled.SetResult(cancellationToken);
            await _resumed.Task;
        }

        return await base.ReadAsync(buffer, CancellationToken.None);
    }
}
