using System.Collections.ObjectModel;
using Plait.Protocol;

namespace Plait;

/// <summary>What one side of a connection tells the other in SETTINGS frames (RFC 9113 §6.5.2).</summary>
public sealed record Http2Settings
{
    internal const int InitialWindow = 65_535;
    internal const int SmallestMaxFrameSize = 16_384;
    internal const int LargestMaxFrameSize = 16_777_215;

    /// <summary>The largest HPACK dynamic table that the other side may use, in bytes. The default is 4,096.</summary>
    public int HeaderTableSize { get; init => field = Require.AtLeast(value, 0); } = DynamicTable.InitialCapacity;

    /// <summary>Whether the server may push. The default is false.</summary>
    public bool EnablePush { get; init; }

    /// <summary>How many streams the other side may have open. The default is 100; <see cref="int.MaxValue"/> is no limit.</summary>
    public int MaxConcurrentStreams { get; init => field = Require.AtLeast(value, 0); } = 100;

    /// <summary>How many bytes the other side may send on a new stream before any are read. The default is 256 KiB.</summary>
    public int InitialWindowSize { get; init => field = Require.AtLeast(value, 0); } = 256 * 1024;

    /// <summary>The largest frame payload, from 16,384 (the default) to 16,777,215 bytes.</summary>
    public int MaxFrameSize
    {
        get;
        init => field = Require.Between(value, SmallestMaxFrameSize, LargestMaxFrameSize);
    } = SmallestMaxFrameSize;

    /// <summary>
    /// The largest header or trailer section, counting each field's name, value and 32 bytes. The default is 64 KiB;
    /// <see cref="int.MaxValue"/> is no limit.
    /// </summary>
    public int MaxHeaderListSize { get; init => field = Require.AtLeast(value, 0); } = 64 * 1024;

    /// <summary>Whether a server accepts extended CONNECT (RFC 8441 §3).</summary>
    public bool EnableConnectProtocol { get; init; }

    /// <summary>Settings that have no property here, by identifier. Of a peer's, the first 16 are kept.</summary>
    public IReadOnlyDictionary<ushort, uint> Extensions
    {
        get;
        init => field = value.Keys.Any(SettingsCodec.HasProperty)
            ? throw new ArgumentException("A setting that has a property of its own is no extension.", nameof(Extensions))
            : value;
    } = ReadOnlyDictionary<ushort, uint>.Empty;

    /// <summary>What holds for a peer until it says otherwise.</summary>
    internal static Http2Settings Initial { get; } = new()
    {
        EnablePush = true,
        MaxConcurrentStreams = int.MaxValue,
        InitialWindowSize = InitialWindow,
        MaxHeaderListSize = int.MaxValue,
    };
}
