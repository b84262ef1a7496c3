namespace Plait.Dialing;

/// <summary>A stream that has cheaper ways to serve a reader who never stops.</summary>
internal interface IReadLoopSource
{
    /// <summary>From now on the stream is used only asynchronously, and read by one loop on the thread pool.</summary>
    /// <param name="countDueBytes">How much is on its way with nothing urgent in it, so that a read may let some collect.</param>
    void OnReadLoopStarting(Func<int> countDueBytes);

    /// <summary>Lets a waiting read see that something urgent may come after all. Any thread may call this.</summary>
    void RecountDueBytes();
}
