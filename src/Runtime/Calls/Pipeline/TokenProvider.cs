using System.Text;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// Fetches an access token when the first call needs one, and keeps it until it is about to expire or a server answers 401.
/// That call is then sent once more with a new token. Calls that need a token at the same time share one fetch.
/// </summary>
public sealed class TokenProvider
{
    private static readonly TimeSpan RenewalWait = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RenewalPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSharedFetch = TimeSpan.FromSeconds(30);

    private readonly Func<CancellationToken, Task<(string Token, DateTimeOffset ExpiresAt)>> _fetch;
    private readonly TimeSpan _renewBefore;
    private readonly Lock _gate = new();
    private Fetch? _current;

    /// <summary>The last token, which serves while it lasts if its renewal fails.</summary>
    private Token? _latest;

    /// <summary>Creates a provider. Share it between the clients that use one token.</summary>
    /// <param name="fetch">Gets a new token. It is cancelled when every call that waits for it has been.</param>
    /// <param name="scheme">The authentication scheme of the Authorization header.</param>
    public TokenProvider(Func<CancellationToken, Task<string>> fetch, string scheme = "Bearer")
        : this(async cancellation => (await fetch(cancellation).ConfigureAwait(false), DateTimeOffset.MaxValue), TimeSpan.Zero, scheme)
    {
        ArgumentNullException.ThrowIfNull(fetch);
    }

    private TokenProvider(Func<CancellationToken, Task<(string, DateTimeOffset)>> fetch, TimeSpan renewBefore, string scheme)
    {
        ArgumentNullException.ThrowIfNull(fetch);
        ArgumentNullException.ThrowIfNull(scheme);
        _fetch = fetch;
        _renewBefore = Require.NotNegative(renewBefore, nameof(renewBefore));
        Scheme = FieldRules.IsToken(Encoding.UTF8.GetBytes(scheme)) ? scheme : throw new ArgumentException("The scheme must be a token.", nameof(scheme));
    }

    internal string Scheme { get; }

    /// <summary>Creates a provider that is told when each token expires, and renews it shortly before.</summary>
    /// <param name="fetch">Gets a new token and its end. It is cancelled when every call that waits for it has been.</param>
    /// <param name="renewBefore">How long before its end a token is renewed, but not in the first half of its life. The default is 1 minute.</param>
    /// <param name="scheme">The authentication scheme of the Authorization header.</param>
    /// <returns>The provider. It takes the time from <see cref="ApiOptions.TimeProvider"/>.</returns>
    public static TokenProvider Expiring(
        Func<CancellationToken, Task<(string Token, DateTimeOffset ExpiresAt)>> fetch,
        TimeSpan? renewBefore = null,
        string scheme = "Bearer") => new(fetch, renewBefore ?? TimeSpan.FromMinutes(1), scheme);

    /// <summary>Forgets the token. The next call fetches another.</summary>
    public void Invalidate()
    {
        lock (_gate)
        {
            _current = null;
            _latest = null;
        }
    }

    /// <summary>Forgets the token only if it is still <paramref name="stale"/>, so that many refusals cause one fetch.</summary>
    internal void Invalidate(byte[] stale)
    {
        lock (_gate)
        {
            _current = _current?.Result?.Credentials == stale ? null : _current;
            _latest = _latest?.Credentials == stale ? null : _latest;
        }
    }

    /// <summary>Gives the value of the Authorization header. Each fetch has an array of its own.</summary>
    internal async ValueTask<byte[]> GetAsync(TimeProvider time, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        Fetch fetch;
        Token? stillValid;

        lock (_gate)
        {
            _latest = _current?.Result ?? _latest;
            stillValid = now < _latest?.ExpiresAt ? _latest : null;
            var mayTryAgain = _current is { HasFailed: true } && (stillValid is null || now >= _current.StartedAt + RenewalPause);

            // While calls overlap, a fetch that hangs never loses its last waiter.
            var hangs = _current is { HasOutlastedCall: true, Task.IsCompleted: false } && now >= _current.StartedAt + LongestSharedFetch;

            if (_current is null || mayTryAgain || hangs || _current.Result?.RenewAt <= now)
            {
                _current = new Fetch(token => FetchAsync(time, token), now);
            }

            fetch = _current;
            fetch.Waiters += stillValid is null ? 1 : 0;
        }

        if (stillValid is not null)
        {
            await fetch.DoneOrSlow.WaitAsync(cancellation).ConfigureAwait(false);
            return (fetch.Result ?? stillValid).Credentials;
        }

        try
        {
            return (await fetch.Task.WaitAsync(cancellation).ConfigureAwait(false)).Credentials;
        }
        finally
        {
            Leave(fetch);
        }
    }

    /// <summary>A fetch that hangs must not hold up the calls that come after those who gave up on it.</summary>
    private void Leave(Fetch fetch)
    {
        lock (_gate)
        {
            fetch.HasOutlastedCall = true;

            if (--fetch.Waiters == 0 && !fetch.Task.IsCompleted)
            {
                _current = _current == fetch ? null : _current;
                _ = fetch.Cancellation.CancelAsync();
            }
        }
    }

    private async Task<Token> FetchAsync(TimeProvider time, CancellationToken cancellation)
    {
        var (token, expiresAt) = await _fetch(cancellation).ConfigureAwait(false);
        var credentials = Encoding.UTF8.GetBytes($"{Scheme} {token?.Trim()}");
        var halfLife = (expiresAt - time.GetUtcNow()) / 2;
        var margin = TimeSpan.FromTicks(Math.Clamp(halfLife.Ticks, 0, _renewBefore.Ticks));

        return FieldRules.IsPortableValue(credentials)
            ? new Token(credentials, expiresAt - margin, expiresAt)
            : throw new InvalidOperationException("The fetched token is empty, or has a character that a header cannot carry.");
    }

    private sealed record Token(byte[] Credentials, DateTimeOffset RenewAt, DateTimeOffset ExpiresAt);

    private sealed class Fetch
    {
        public Fetch(Func<CancellationToken, Task<Token>> run, DateTimeOffset startedAt)
        {
            // On the thread pool, since the user's code must not run under the lock.
            Task = System.Threading.Tasks.Task.Run(() => run(Cancellation.Token));
            DoneOrSlow = WaitBrieflyAsync();
            StartedAt = startedAt;
        }

        public DateTimeOffset StartedAt { get; }

        /// <summary>What a call waits for that has an older token to go on with.</summary>
        public Task DoneOrSlow { get; }

        public bool HasFailed => Task.IsFaulted || Task.IsCanceled;

        public CancellationTokenSource Cancellation { get; } = new();

        public Task<Token> Task { get; }

        public Token? Result => Task.IsCompletedSuccessfully ? Task.Result : null;

        public int Waiters { get; set; }

        public bool HasOutlastedCall { get; set; }

        /// <summary>On the system's clock, so that a fake one cannot stall a call.</summary>
        private async Task WaitBrieflyAsync() => await ((Task)Task).WaitAsync(RenewalWait).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
