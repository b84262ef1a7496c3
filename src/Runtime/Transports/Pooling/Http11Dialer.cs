using Plait.Dialing;

namespace Plait.Transports;

/// <summary>
/// Gives a dial for HTTP/1.1 the lifetime that a <see cref="Dial"/> has. SocketsHttpHandler would keep one going for 5 s
/// after its call, and make the next call wait for it.
/// </summary>
internal sealed class Http11Dialer(Dialer dialer, TimeProvider time)
{
    private readonly Lock _gate = new();

    /// <summary>Of the origins whose last dial was cut short.</summary>
    private readonly Dictionary<Origin, DialAllowance> _allowances = [];

    /// <param name="origin">Whom to dial.</param>
    /// <param name="owner">The token of the call that caused the dial.</param>
    /// <param name="cancellation">Ends the dial at once.</param>
    public async Task<Stream> DialAsync(Origin origin, CancellationToken owner, CancellationToken cancellation)
    {
        var startedAt = time.GetTimestamp();
        using var grace = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        using var life = CancellationTokenSource.CreateLinkedTokenSource(cancellation, grace.Token);
        using var link = owner.UnsafeRegister(_ => grace.CancelAfter(GraceOf(origin, time.GetElapsedTime(startedAt))), state: null);

        try
        {
            var stream = await dialer.DialAsync(origin, Offer.Http11, life.Token).ConfigureAwait(false);
            Forget(origin);
            return stream;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            lock (_gate)
            {
                var allowance = _allowances[origin] = AllowanceOf(origin);
                allowance.Raise(tooShort: time.GetElapsedTime(startedAt));
            }

            throw;
        }
    }

    private TimeSpan GraceOf(Origin origin, TimeSpan age)
    {
        lock (_gate)
        {
            return AllowanceOf(origin).GraceAt(age);
        }
    }

    private DialAllowance AllowanceOf(Origin origin) => _allowances.GetValueOrDefault(origin) ?? new DialAllowance(time, () => Forget(origin));

    private void Forget(Origin origin)
    {
        lock (_gate)
        {
            if (_allowances.Remove(origin, out var allowance))
            {
                allowance.Reset();
            }
        }
    }
}
