using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>Encodes the field blocks of one direction of a connection (RFC 7541 §6).</summary>
internal sealed class HpackEncoder
{
    private readonly DynamicTable _table = new();
    private int _nextCapacity = DynamicTable.InitialCapacity;
    private int _smallestCapacity = DynamicTable.InitialCapacity;

    /// <summary>Whether fields may enter the dynamic table.</summary>
    public bool Indexes { get; set; } = true;

    /// <summary>Takes the peer's SETTINGS_HEADER_TABLE_SIZE. A peer can shrink our table, but never grow it.</summary>
    public void LimitTableSize(int limit)
    {
        _nextCapacity = Math.Min(limit, DynamicTable.InitialCapacity);
        _smallestCapacity = Math.Min(_smallestCapacity, _nextCapacity);
    }

    public void Encode(FieldList fields, ByteBuffer output)
    {
        // After several changes, the smallest size is signalled and then the final one (§4.2).
        Resize(_smallestCapacity, output);
        Resize(_nextCapacity, output);
        _smallestCapacity = _nextCapacity;

        foreach (var field in fields)
        {
            Encode(field, output);
        }
    }

    private void Resize(int capacity, ByteBuffer output)
    {
        if (capacity != _table.Capacity)
        {
            _table.Resize(capacity);
            HpackInteger.Write(output, 0b0010_0000, prefixBits: 5, capacity);
        }
    }

    private void Encode(Field field, ByteBuffer output)
    {
        var match = StaticTable.Find(field);

        if (field.IsNeverIndexed)
        {
            WriteLiteral(output, 0b0001_0000, prefixBits: 4, match.Index, field);
            return;
        }

        var shouldIndex = Indexes && !match.HasValue && IsWorthIndexing(field);

        if (shouldIndex && _table.Find(field) is var recent && (recent.HasValue || match == TableMatch.None))
        {
            match = recent;
        }

        if (match.HasValue)
        {
            HpackInteger.Write(output, 0b1000_0000, prefixBits: 7, match.Index);
        }
        else if (shouldIndex)
        {
            WriteLiteral(output, 0b0100_0000, prefixBits: 6, match.Index, field);
            _table.Add(field);
        }
        else
        {
            WriteLiteral(output, 0b0000_0000, prefixBits: 4, match.Index, field);
        }
    }

    /// <summary>A value that is large, or differs on every request, would only push useful entries out.</summary>
    private bool IsWorthIndexing(Field field) =>
        field.Size <= _table.Capacity / 2
        && !field.Name.SequenceEqual(":path"u8)
        && !field.Name.SequenceEqual("content-length"u8)
        && !field.Name.SequenceEqual("traceparent"u8);

    private static void WriteLiteral(ByteBuffer output, byte pattern, int prefixBits, int nameIndex, Field field)
    {
        HpackInteger.Write(output, pattern, prefixBits, nameIndex);

        if (nameIndex == 0)
        {
            WriteString(output, field.Name);
        }

        WriteString(output, field.Value);
    }

    private static void WriteString(ByteBuffer output, ReadOnlySpan<byte> text)
    {
        var huffmanLength = HuffmanEncoder.GetLength(text);

        if (huffmanLength < text.Length)
        {
            HpackInteger.Write(output, 0b1000_0000, prefixBits: 7, (int)huffmanLength);
            HuffmanEncoder.Encode(text, output.Append((int)huffmanLength));
        }
        else
        {
            HpackInteger.Write(output, 0b0000_0000, prefixBits: 7, text.Length);
            output.Write(text);
        }
    }
}
