using System.Runtime.CompilerServices;
using Plait.Streaming;

namespace Plait.Calls;

/// <summary>One enumeration of a stream, across all of its connections (WHATWG HTML §9.2.3).</summary>
internal static class StreamLoop
{
    public static async IAsyncEnumerable<TResult> RunAsync<T, TResult>(
        StreamPlan plan,
        ItemDecoder<T> decoder,
        Func<T, StreamConnection, TResult> project,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        var state = new EventSourceState();
        state.LastEventId.Write(plan.FirstEventId);

        var reconnector = new Reconnector(plan, state);
        var connection = await StreamConnection.OpenAsync(plan, state, previous: null, cancellation).ConfigureAwait(false);

        while (connection is not null)
        {
            using (connection)
            {
                await connection.AnnounceAsync(cancellation).ConfigureAwait(false);

                do
                {
                    while (connection.MoveNext())
                    {
                        cancellation.ThrowIfCancellationRequested();

                        if (decoder.TryDecode(connection, plan.Options.OnUndecodable, out var payload))
                        {
                            yield return project(payload, connection);
                        }
                    }
                }
                while (await connection.FillAsync(cancellation).ConfigureAwait(false));

                await connection.ReportEndAsync(cancellation).ConfigureAwait(false);
            }

            connection = await reconnector.ContinueAsync(connection, cancellation).ConfigureAwait(false);
        }
    }
}
