using System.Runtime.CompilerServices;
using Plait.Streaming;

namespace Plait.Calls;

/// <summary>One enumeration of a stream, across all of its connections (WHATWG HTML §9.2.3).</summary>
internal static class StreamLoop
{
    /// <summary>Yields the connection whenever it may have new items. The caller takes them all before it asks again.</summary>
    public static async IAsyncEnumerable<StreamConnection> RunAsync(StreamPlan plan, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var state = new EventSourceState();
        state.LastEventId.Write(plan.FirstEventId);

        var opener = new StreamOpener(plan, state);
        var reconnector = new Reconnector(plan, state, opener);
        var connection = await opener.OpenAsync(previous: null, cancellation).ConfigureAwait(false);

        while (connection is not null)
        {
            using (connection)
            {
                await connection.AnnounceAsync(cancellation).ConfigureAwait(false);

                while (await connection.FillAsync(cancellation).ConfigureAwait(false))
                {
                    yield return connection;
                }

                await connection.ReportEndAsync(cancellation).ConfigureAwait(false);
            }

            connection = await reconnector.ContinueAsync(connection, cancellation).ConfigureAwait(false);
        }
    }
}
