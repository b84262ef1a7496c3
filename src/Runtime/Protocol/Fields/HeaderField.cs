namespace Plait;

/// <summary>One line of a header or trailer section.</summary>
/// <param name="Name">The name, in any letter case.</param>
/// <param name="Value">The value. Characters beyond ASCII travel as UTF-8.</param>
public readonly record struct HeaderField(string Name, string Value)
{
    /// <summary>Whether the value stays out of every HPACK table, an intermediary's too (RFC 7541 §7.1.3).</summary>
    public bool IsNeverIndexed { get; init; }

    /// <summary>The name alone, since the value may be a secret.</summary>
    public override string ToString() => Name;
}
