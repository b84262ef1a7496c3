using System.Diagnostics;

namespace Plait.Tests;

internal static class Waiting
{
    /// <summary>How long a test waits for what should happen at once. Only a failing test uses it up.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(30);

    public static Task Soon(this Task task) => task.WaitAsync(Patience);

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Patience);

    /// <summary>For a state that another thread reaches and nothing announces.</summary>
    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); await Task.Delay(1))
        {
            Assert.True(waited.Elapsed < Patience, "The condition never came true.");
        }
    }
}
