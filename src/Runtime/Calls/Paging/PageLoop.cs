using System.Runtime.CompilerServices;
using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>Fetches the page at a cursor, or with null the first.</summary>
internal delegate Task<ApiPage<TPage, TItem>> FetchPage<TPage, TItem>(PageCursor? cursor, CancellationToken cancellation);

/// <summary>Decides when each page is fetched.</summary>
/// <param name="Begin">Starts one enumeration.</param>
/// <param name="Cancellation">The token that the method was given.</param>
internal sealed record PageLoop<TPage, TItem>(Func<FetchPage<TPage, TItem>> Begin, CancellationToken Cancellation)
{
    public PageCursor? Start { get; init; }

    public bool Prefetches { get; init; }

    public long MaxPages { get; init; } = long.MaxValue;

    public async IAsyncEnumerable<ApiPage<TPage, TItem>> RunAsync([EnumeratorCancellation] CancellationToken enumeration = default)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(Cancellation, enumeration);
        var fetch = Begin();
        var cursor = Start;
        Task<ApiPage<TPage, TItem>>? ahead = null;

        try
        {
            for (var count = 1L; ; count++)
            {
                var page = await (ahead ?? FetchAsync(cursor)).ConfigureAwait(false);
                cursor = count < MaxPages ? page.Next : null;
                ahead = Prefetches && cursor is not null ? FetchAsync(cursor) : null;

                yield return page;

                if (page.DeadEnd is not null && count < MaxPages)
                {
                    throw page.DeadEnd;
                }

                if (cursor is null)
                {
                    yield break;
                }
            }
        }
        finally
        {
            if (ahead is not null)
            {
                await leaving.CancelAsync().ConfigureAwait(false);
                await ((Task)ahead).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        async Task<ApiPage<TPage, TItem>> FetchAsync(PageCursor? at)
        {
            try
            {
                leaving.Token.ThrowIfCancellationRequested();
                return await fetch(at, leaving.Token).ConfigureAwait(false);
            }
            catch (OperationCanceledException error) when (Cancellation.IsCancellationRequested || enumeration.IsCancellationRequested)
            {
                // The caller knows its own token, and not the linked one.
                throw new OperationCanceledException(error.Message, error, Cancellation.IsCancellationRequested ? Cancellation : enumeration);
            }
        }
    }
}
