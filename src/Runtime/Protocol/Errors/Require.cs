using System.Runtime.CompilerServices;

namespace Plait.Protocol;

/// <summary>Range checks for the setters of options. The error names the property.</summary>
internal static class Require
{
    /// <summary>The longest time that every timer takes.</summary>
    public static readonly TimeSpan LongestDelay = TimeSpan.FromMilliseconds(int.MaxValue);

    public static int AtLeast(int value, int minimum, [CallerMemberName] string property = "") =>
        Between(value, minimum, int.MaxValue, property);

    public static int Between(int value, int minimum, int maximum, [CallerMemberName] string property = "")
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, minimum, property);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, maximum, property);
        return value;
    }

    public static TimeSpan PositiveOrInfinite(TimeSpan value, [CallerMemberName] string property = "")
    {
        if (value != Timeout.InfiniteTimeSpan)
        {
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(value, TimeSpan.Zero, property);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LongestDelay, property);
        }

        return value;
    }

    public static TimeSpan NotNegative(TimeSpan value, [CallerMemberName] string property = "")
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, TimeSpan.Zero, property);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, LongestDelay, property);
        return value;
    }

    public static Http2ErrorCode ErrorCode(Http2ErrorCode code) =>
        (long)code is >= 0 and <= uint.MaxValue ? code : throw new ArgumentOutOfRangeException(nameof(code), "An error code has 32 bits.");

    public static T NotNull<T>(T value, [CallerMemberName] string property = "")
        where T : class =>
        value ?? throw new ArgumentNullException(property);
}
