using System.Text;

namespace Plait.Protocol;

/// <summary>A view of one field line.</summary>
internal readonly ref struct Field(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
{
    /// <summary>What a field counts for beyond its octets, in a table and in a header list (RFC 7541 §4.1).</summary>
    public const int Overhead = 32;

    public ReadOnlySpan<byte> Name { get; } = name;

    public ReadOnlySpan<byte> Value { get; } = value;

    /// <summary>RFC 7541 §6.2.3.</summary>
    public bool IsNeverIndexed { get; init; }

    public int Size => Name.Length + Value.Length + Overhead;

    public bool IsPseudo => Name is [(byte)':', ..];

    public bool HasName(ReadOnlySpan<byte> name) => Name.Length == name.Length && Ascii.EqualsIgnoreCase(Name, name);
}
