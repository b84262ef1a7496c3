using System.Diagnostics.CodeAnalysis;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Joins a time limit and the caller's token into one token, and afterwards tells which of them fired.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Stop disposes the source, or disarms it for the next use.")]
internal sealed class Deadline : ITimeLimit
{
    private CancellationTokenSource? _source;
    private CancellationTokenRegistration _link;
    private CancellationToken _caller;
    private TimeSpan _timeout;
    private bool _usesSystemTime;

    public bool HasExpired => _source is { IsCancellationRequested: true } && !_caller.IsCancellationRequested;

    public CancellationToken Start(TimeSpan timeout, TimeProvider time, CancellationToken caller)
    {
        _caller = caller;
        _timeout = timeout;

        if (timeout == Timeout.InfiniteTimeSpan)
        {
            return caller;
        }

        _usesSystemTime = time == TimeProvider.System;

        if (_source is not null && _usesSystemTime)
        {
            _source.CancelAfter(timeout);
        }
        else
        {
            _source?.Dispose();
            _source = new CancellationTokenSource(timeout, time);
        }

        _link = caller.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), _source);
        return _source.Token;
    }

    /// <summary>Gives what to throw in place of <paramref name="error"/>, if that comes of a cancellation.</summary>
    public Exception? Explain(Exception error, Request request)
    {
        if (error is not (OperationCanceledException or HttpRequestException or IOException))
        {
            return null;
        }

        if (_caller.IsCancellationRequested)
        {
            return new TaskCanceledException("The call was cancelled.", error, _caller);
        }

        if (HasExpired)
        {
            return new TimeoutException($"{ApiErrors.Describe(request)} took longer than its timeout of {_timeout}.", error);
        }

        // Only the caller's own cancellation may look like one. An HttpClient reports its timeout this way.
        return error switch
        {
            OperationCanceledException { InnerException: TimeoutException } => new TimeoutException(error.Message, error),
            OperationCanceledException => new HttpRequestException($"{ApiErrors.Describe(request)} was cancelled, but not by its caller.", error),
            _ => null,
        };
    }

    public void Stop(bool mayReuse)
    {
        // This waits for a callback that is under way, so none can cancel the next call.
        _link.Dispose();
        _link = default;
        _caller = default;

        if (_source is not null && !(mayReuse && _usesSystemTime && _source.TryReset()))
        {
            _source.Dispose();
            _source = null;
        }
    }
}
