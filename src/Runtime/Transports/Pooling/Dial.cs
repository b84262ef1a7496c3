using System.Diagnostics.CodeAnalysis;
using Plait.Threading;

namespace Plait.Transports;

internal enum DialOutcome
{
    Connected,
    Failed,

    /// <summary>It failed, and the line has other connections to wait for.</summary>
    FailedBesideOthers,

    /// <summary>It outlived its owner for too long, or the transport was disposed.</summary>
    Stopped,
}

/// <summary>
/// One connection in the making, from the first packet to the server's SETTINGS. It serves everyone in line, but belongs
/// to the call that caused it, and does not long outlive that call. Its pool's lock guards it.
/// </summary>
/// <param name="owner">The call that caused it.</param>
/// <param name="allowance">How long it may run if its owner leaves.</param>
/// <param name="options">The options of its pool.</param>
/// <param name="wake">Asks the pool to look at it again.</param>
[SuppressMessage("Design", "CA1001", Justification = "A token source with no timer and no links holds nothing to release.")]
internal sealed class Dial(Waiter owner, DialAllowance allowance, Http2Options options, Action wake)
{
    /// <summary>A request over the server's limit can cost the whole connection, and no common limit is below this.</summary>
    private const int LargestEarlyHeaderList = 8 * 1024;

    /// <summary>How long it goes on without its owner for those who were waiting for it too.</summary>
    private static readonly TimeSpan GraceForOthers = TimeSpan.FromSeconds(1);

    /// <summary>A call that comes later than this after the preface gains little by not waiting, and the server may be gone.</summary>
    private static readonly TimeSpan EarlyWindow = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a server gets to send its SETTINGS unprompted. Some hold them until the first request.</summary>
    private static readonly TimeSpan SettingsPatience = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly long _startedAt = options.SystemTime.GetTimestamp();

    private ITimer? _patience;
    private ITimer? _grace;
    private volatile bool _isOutOfPatience;
    private volatile bool _isOutOfGrace;
    private int _maxEarlyCalls;
    private TimeSpan _connectedAtAge;

    public Waiter Owner => owner;

    public CancellationToken Token => _stop.Token;

    public TimeSpan Age => options.SystemTime.GetElapsedTime(_startedAt);

    public Task Completion { get; set; } = Task.CompletedTask;

    public DialOutcome? Outcome { get; set; }

    /// <summary>There is one as soon as the preface is on its way.</summary>
    public PooledConnection? Connection { get; private set; }

    /// <summary>Whether it lives on only for calls that it already carries, so that the line needs another.</summary>
    public bool IsWrittenOff => _isOutOfGrace && Connection is not { Multiplexer.HasSettings: true };

    private bool IsOrphaned => _grace is not null;

    /// <param name="connection">The connection, which has no SETTINGS yet.</param>
    /// <param name="maxEarlyCalls">How many safe calls may follow the preface at once.</param>
    public void OnConnected(PooledConnection connection, int maxEarlyCalls)
    {
        Connection = connection;
        _maxEarlyCalls = maxEarlyCalls;
        _connectedAtAge = Age;

        var quarter = options.ConnectTimeout / 4;
        _patience = Detached.Timer(options.SystemTime, OnOutOfPatience, quarter > TimeSpan.Zero && quarter < SettingsPatience ? quarter : SettingsPatience);
    }

    /// <summary>
    /// Sends a call before the server's SETTINGS. If the dial then fails, nothing proves that the call was not acted on, so
    /// any but a safe one goes only as a last resort, and alone.
    /// </summary>
    public bool TryOpenEarly(Waiter waiter)
    {
        if (Connection?.Multiplexer is not { HasSettings: false } connection || _isOutOfGrace)
        {
            return false;
        }

        var isFirst = connection.GetStatistics().StreamsOpened == 0;

        // The next call is better off with a dial of its own, unless that has been tried.
        if (IsOrphaned && !(isFirst && allowance.IsRaised))
        {
            return false;
        }

        // Only the SETTINGS can allow an extended CONNECT (RFC 8441 §3).
        if (_isOutOfPatience)
        {
            return isFirst && !waiter.Exchange.Fields.Contains(":protocol"u8) && connection.TryOpen(waiter.Exchange);
        }

        return waiter.Exchange is { IsSafe: true, Fields.Size: <= LargestEarlyHeaderList }
            && (isFirst || Age - _connectedAtAge <= EarlyWindow)
            && connection.TryOpen(waiter.Exchange, _maxEarlyCalls);
    }

    /// <summary>Notices that its owner has left, and ends it when its time is up and it carries no call.</summary>
    /// <param name="hasWaiters">Whether anyone is in line.</param>
    /// <param name="isExtra">Whether the pool has other connections, which may have served the owner.</param>
    public void Review(bool hasWaiters, bool isExtra)
    {
        if (Connection is { Multiplexer.HasSettings: true })
        {
            return;
        }

        var calls = Connection?.Multiplexer.GetStatistics();

        var hasLostOwner = calls?.StreamsOpened > 0
            ? calls.ActiveStreams < calls.StreamsOpened
            : owner.Task.IsCompleted && !(isExtra && owner.Task.IsCompletedSuccessfully);

        if (hasLostOwner && !IsOrphaned)
        {
            var grace = allowance.GraceAt(Age);
            grace = hasWaiters && grace < GraceForOthers ? GraceForOthers : grace;
            _isOutOfGrace = grace == TimeSpan.Zero;
            _grace = Detached.Timer(options.SystemTime, OnOutOfGrace, grace);
        }

        if (_isOutOfGrace && calls is not { ActiveStreams: > 0 })
        {
            Stop();
        }
    }

    /// <summary>The token's callbacks may be a user's code, and so run elsewhere than under the lock.</summary>
    public void Stop() => _ = _stop.CancelAsync();

    public void OnFinished()
    {
        _patience?.Dispose();
        _grace?.Dispose();
    }

    private void OnOutOfPatience()
    {
        _isOutOfPatience = true;
        wake();
    }

    private void OnOutOfGrace()
    {
        _isOutOfGrace = true;
        wake();
    }
}
