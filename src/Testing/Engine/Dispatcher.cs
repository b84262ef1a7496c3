using System.Collections.Concurrent;
using System.Net.WebSockets;

namespace Plait.Testing;

/// <summary>Runs the handler for each request, and ends whatever it leaves open.</summary>
internal sealed class Dispatcher(Func<TestExchange, Task> handler, Journal journal)
{
    private readonly ConcurrentDictionary<Task, bool> _running = new();

    /// <summary>Completes when the handlers that are now running have ended.</summary>
    public Task Idle => Task.WhenAll(_running.Keys);

    public void Start(TestExchange exchange)
    {
        journal.Add(exchange.Request);
        var run = Task.Run(() => RunAsync(exchange));
        _running[run] = true;
        run.ContinueWith(ended => _running.TryRemove(ended, out _), TaskScheduler.Default);
    }

    private async Task RunAsync(TestExchange exchange)
    {
        var stream = exchange.Stream;

        try
        {
            // RFC 8441 §3
            if (exchange.Request.Protocol is not null && !stream.Connection.Options.AllowsExtendedConnect)
            {
                exchange.Reset(Http2ErrorCode.ProtocolError);
                return;
            }

            await handler(exchange).ConfigureAwait(false);
            Finish(exchange);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or WebSocketException && exchange.Aborted.IsCancellationRequested)
        {
            // A client may give up at any time.
        }
        catch (WebSocketException error) when (error.WebSocketErrorCode == WebSocketError.ConnectionClosedPrematurely)
        {
            // Or drop its WebSocket.
            exchange.Reset(Http2ErrorCode.Cancel);
        }
        catch (Exception error)
        {
            var failure = new InvalidOperationException($"The test server failed on {exchange.Request}: {error.Message}", error);
            journal.Add(failure);
            await ReportAsync(exchange, failure).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            stream.DiscardContent();
        }
    }

    private static void Finish(TestExchange exchange)
    {
        if (exchange.Stream.HasEnded || exchange.Aborted.IsCancellationRequested)
        {
            return;
        }

        if (!exchange.Stream.HasResponded)
        {
            throw new InvalidOperationException("The handler ended without answering.");
        }

        exchange.End();
    }

    private static async Task ReportAsync(TestExchange exchange, Exception failure)
    {
        if (!exchange.Stream.HasResponded)
        {
            await exchange.RespondAsync(500, failure.ToString()).ConfigureAwait(false);
        }
        else if (!exchange.Stream.HasEnded)
        {
            exchange.Reset(Http2ErrorCode.InternalError);
        }
    }
}
