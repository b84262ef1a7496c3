namespace Plait.Dialing;

/// <summary>A stream that has cheaper ways to serve a reader who never stops.</summary>
internal interface IReadLoopSource
{
    /// <summary>From now on the stream is used only asynchronously, and read by one loop on the thread pool.</summary>
    void OnReadLoopStarting();

    /// <summary>Says that this much is due with nothing urgent in it, so a read may let some of it collect. Any thread may call.</summary>
    void Expect(int dueBytes);
}
