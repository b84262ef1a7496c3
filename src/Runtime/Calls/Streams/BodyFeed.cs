using System.Text;
using Plait.Buffers;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Moves a body into a parser's input as UTF-8, and watches for silence.</summary>
internal sealed class BodyFeed(Response response, bool isAlwaysUtf8, StreamPlan plan)
{
    private const int SmallRead = 128;
    private const int LargeRead = 16 * 1024;

    private readonly Deadline? _idle = plan.Options.IdleTimeout == Timeout.InfiniteTimeSpan ? null : new Deadline();

    /// <summary>The body's own bytes, until they are known to be UTF-8.</summary>
    private ByteBuffer? _raw = isAlwaysUtf8 ? null : new ByteBuffer();
    private Encoding? _encoding;
    private Decoder? _decoder;
    private bool _isBusy;

    /// <summary>Returns false at the end of the body.</summary>
    /// <exception cref="TimeoutException">The server was silent for too long.</exception>
    /// <exception cref="FormatException">The body is not text in its charset.</exception>
    public async ValueTask<bool> FillAsync(ByteBuffer output, CancellationToken cancellation)
    {
        var target = _raw ?? output;

        // A quiet stream waits with a small buffer, so that thousands of them cost little.
        if (!_isBusy && target.IsEmpty)
        {
            target.Release();
        }

        var buffer = target.GetMemory(_isBusy ? LargeRead : SmallRead);
        var token = _idle?.Start(plan.Options.IdleTimeout, plan.Time, cancellation) ?? cancellation;
        int count;

        try
        {
            count = await response.ReadAsync(buffer, token).ConfigureAwait(false);
        }
        catch (Exception error) when (cancellation.IsCancellationRequested && error is OperationCanceledException or HttpRequestException)
        {
            throw new TaskCanceledException("The stream was cancelled.", error, cancellation);
        }
        catch (Exception error) when (_idle is { HasExpired: true })
        {
            var silence = plan.Options.IdleTimeout;
            throw new TimeoutException($"{ApiErrors.Describe(plan.Call.Request)} sent nothing for the IdleTimeout of {silence}.", error);
        }
        finally
        {
            _idle?.Stop(mayReuse: plan.Call.Endpoint.IsTokenPrivate);
        }

        target.Advance(count);
        _isBusy = count == buffer.Length || count >= LargeRead / 2;

        if (_raw is not null)
        {
            Transcode(_raw, output, isAtEnd: count == 0);
        }

        return count > 0;
    }

    private void Transcode(ByteBuffer raw, ByteBuffer output, bool isAtEnd)
    {
        if (_encoding is null)
        {
            // Only these can start a byte-order mark, the longest of which has four bytes.
            if (raw.Span is [0xEF or 0xFE or 0xFF or 0x00, ..] && raw.Length < 4 && !isAtEnd)
            {
                return;
            }

            ReadOnlySpan<byte> start = raw.Span;
            _encoding = TextBodies.Detect(ref start, response.Fields);
            raw.Consume(raw.Length - start.Length);
        }

        if (_encoding is UTF8Encoding)
        {
            output.SwapWith(raw);
            _raw = null;
            return;
        }

        try
        {
            _decoder ??= _encoding.GetDecoder();
            var text = new char[_encoding.GetMaxCharCount(raw.Length + 4)];
            output.WriteUtf8(text.AsSpan(0, _decoder.GetChars(raw.Span, text, flush: isAtEnd)));
            raw.Clear();
        }
        catch (DecoderFallbackException)
        {
            throw TextBodies.Invalid(_encoding);
        }
    }
}
