namespace Plait.Soak;

/// <summary>What the process holds on to. Sockets are counted on Linux only.</summary>
internal sealed record Footprint(long Heap, int Sockets)
{
    /// <summary>Room for the buffers that the shared array pool keeps. A leak of 50 bytes a call would exceed it.</summary>
    private const long HeapSlack = 32 * 1024 * 1024;

    public static Footprint Measure()
    {
        var heap = GC.GetTotalMemory(forceFullCollection: true);
        var descriptors = OperatingSystem.IsLinux() ? new DirectoryInfo("/proc/self/fd").GetFiles() : [];
        return new Footprint(heap, descriptors.Count(file => file.LinkTarget?.StartsWith("socket:", StringComparison.Ordinal) == true));
    }

    public bool IsFlatSince(Footprint start) => Sockets <= start.Sockets && Heap <= start.Heap + HeapSlack;

    public override string ToString() => $"heap {Heap / 1e6:N1} MB, {Sockets} sockets";
}
