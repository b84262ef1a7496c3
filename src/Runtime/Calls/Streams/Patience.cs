namespace Plait.Calls;

/// <summary>For reading what is nice to have, and worth only a moment's wait.</summary>
internal static class Patience
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);

    /// <summary>Gives up quietly after a moment, or when the response breaks. The caller's cancellation still throws.</summary>
    public static async ValueTask TryAsync(Func<CancellationToken, Task> read, TimeProvider time, CancellationToken cancellation)
    {
        using var moment = new CancellationTokenSource(Moment, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, moment.Token);

        try
        {
            await read(either.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is OperationCanceledException or HttpRequestException)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
