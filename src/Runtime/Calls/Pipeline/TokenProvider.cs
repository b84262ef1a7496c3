using System.Text;
using Plait.Protocol;

namespace Plait;

/// <summary>
/// Fetches an access token when the first call needs one, and keeps it until a server answers 401. That call is then
/// sent once more with a new token. Calls that need a token at the same time share one fetch.
/// </summary>
public sealed class TokenProvider
{
    private readonly Func<CancellationToken, Task<string>> _fetch;
    private readonly Lock _gate = new();
    private Fetch? _current;

    /// <summary>Creates a provider. Share it between the clients that use one token.</summary>
    /// <param name="fetch">Gets a new token. It is cancelled when every call that waits for it has been.</param>
    /// <param name="scheme">The authentication scheme of the Authorization header.</param>
    public TokenProvider(Func<CancellationToken, Task<string>> fetch, string scheme = "Bearer")
    {
        ArgumentNullException.ThrowIfNull(fetch);
        ArgumentNullException.ThrowIfNull(scheme);
        _fetch = fetch;
        Scheme = FieldRules.IsToken(Encoding.UTF8.GetBytes(scheme)) ? scheme : throw new ArgumentException("The scheme must be a token.", nameof(scheme));
    }

    internal string Scheme { get; }

    /// <summary>Forgets the token, for example because it is about to expire. The next call fetches another.</summary>
    public void Invalidate()
    {
        lock (_gate)
        {
            _current = null;
        }
    }

    /// <summary>Forgets the token only if it is still <paramref name="stale"/>, so that many refusals cause one fetch.</summary>
    internal void Invalidate(byte[] stale)
    {
        lock (_gate)
        {
            if (_current?.Credentials is { IsCompletedSuccessfully: true } known && known.Result == stale)
            {
                _current = null;
            }
        }
    }

    /// <summary>Gives the value of the Authorization header. Each fetch has an array of its own.</summary>
    internal async ValueTask<byte[]> GetAsync(CancellationToken cancellation)
    {
        Fetch fetch;

        lock (_gate)
        {
            if (_current is null || _current.Credentials.IsFaulted || _current.Credentials.IsCanceled)
            {
                _current = new Fetch(FetchAsync);
            }

            fetch = _current;
            fetch.Waiters++;
        }

        try
        {
            return await fetch.Credentials.WaitAsync(cancellation).ConfigureAwait(false);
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
            if (--fetch.Waiters == 0 && !fetch.Credentials.IsCompleted)
            {
                _current = _current == fetch ? null : _current;
                _ = fetch.Cancellation.CancelAsync();
            }
        }
    }

    private async Task<byte[]> FetchAsync(CancellationToken cancellation)
    {
        var token = await _fetch(cancellation).ConfigureAwait(false);
        var credentials = Encoding.UTF8.GetBytes($"{Scheme} {token}");

        return FieldRules.IsPortableValue(credentials)
            ? credentials
            : throw new InvalidOperationException("The fetched token is empty, or has a character that a header cannot carry.");
    }

    private sealed class Fetch
    {
        public Fetch(Func<CancellationToken, Task<byte[]>> run)
        {
            // On the thread pool, since the user's code must not run under the lock.
            Credentials = Task.Run(() => run(Cancellation.Token));
        }

        public CancellationTokenSource Cancellation { get; } = new();

        public Task<byte[]> Credentials { get; }

        public int Waiters { get; set; }
    }
}
