using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Plait.Calls;

/// <summary>
/// A stream's items, as its user enumerates them. Most have arrived by the time that they are asked for, and those are
/// handed out without the cost of an async iterator's step.
/// </summary>
internal sealed class ItemSequence<T, TResult>(
    StreamPlan plan,
    ItemDecoder<T> decoder,
    Func<T, StreamConnection, TResult> project,
    CancellationToken ofCall) : IAsyncEnumerable<TResult>
{
    public IAsyncEnumerator<TResult> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        new Enumerator(plan, decoder, project, ofCall, cancellationToken);

    private sealed class Enumerator(
        StreamPlan plan,
        ItemDecoder<T> decoder,
        Func<T, StreamConnection, TResult> project,
        CancellationToken ofCall,
        CancellationToken ofEnumeration) : IAsyncEnumerator<TResult>
    {
        private readonly IAsyncEnumerator<StreamConnection> _arrivals = StreamLoop.RunAsync(plan, ofCall).GetAsyncEnumerator(ofEnumeration);

        /// <summary>The connection whose items are being taken, until it has no more.</summary>
        private StreamConnection? _connection;

        public TResult Current { get; private set; } = default!;

        public ValueTask<bool> MoveNextAsync()
        {
            try
            {
                return TryTakeItem() ? new ValueTask<bool>(true) : WaitForItemAsync();
            }
            catch (Exception error)
            {
                return FailAsync(error);
            }
        }

        public ValueTask DisposeAsync()
        {
            _connection = null;
            return _arrivals.DisposeAsync();
        }

        private bool TryTakeItem()
        {
            while (_connection is { } connection && connection.MoveNext())
            {
                ofCall.ThrowIfCancellationRequested();
                ofEnumeration.ThrowIfCancellationRequested();

                if (decoder.TryDecode(connection, out var payload))
                {
                    Current = project(payload, connection);
                    return true;
                }
            }

            _connection = null;
            return false;
        }

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        private async ValueTask<bool> WaitForItemAsync()
        {
            try
            {
                while (await _arrivals.MoveNextAsync().ConfigureAwait(false))
                {
                    _connection = _arrivals.Current;

                    if (TryTakeItem())
                    {
                        return true;
                    }
                }

                return false;
            }
            catch (Exception error)
            {
                return await FailAsync(error).ConfigureAwait(false);
            }
        }

        /// <summary>As in an iterator, a failure ends the enumeration and frees its stream.</summary>
        private async ValueTask<bool> FailAsync(Exception error)
        {
            await DisposeAsync().ConfigureAwait(false);
            ExceptionDispatchInfo.Throw(error);
            return false;
        }
    }
}
