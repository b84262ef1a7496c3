using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>Decodes the field blocks of one direction of a connection (RFC 7541 §3 and §6).</summary>
internal sealed class HpackDecoder
{
    private readonly DynamicTable _table = new();
    private readonly ByteBuffer _literal = new();

    /// <summary>The largest table that the peer's encoder may choose: our SETTINGS_HEADER_TABLE_SIZE.</summary>
    public int MaxTableSize { get; set; } = DynamicTable.InitialCapacity;

    public static Http2Exception Error(string what) =>
        Fault.Violation(Http2ErrorCode.CompressionError, $"a field block cannot be decoded, as {what}").ToException();

    /// <summary>
    /// Replaces the contents of <paramref name="fields"/>. Returns false if they come to more than
    /// <paramref name="maxListSize"/>; the rest is then dropped, but still updates the table (RFC 9113 §10.5.1).
    /// </summary>
    /// <exception cref="Http2Exception">A connection error.</exception>
    public bool Decode(ReadOnlySpan<byte> block, FieldList fields, int maxListSize)
    {
        fields.Reset();
        ReadSizeUpdates(ref block);

        var listSize = 0L;

        while (!block.IsEmpty)
        {
            var field = ReadField(ref block);
            listSize += field.Size;

            if (listSize <= maxListSize)
            {
                fields.Add(field);
            }
        }

        _literal.Reset();
        return listSize <= maxListSize;
    }

    private void ReadSizeUpdates(ref ReadOnlySpan<byte> block)
    {
        while (block is [>= 0b0010_0000 and < 0b0100_0000, ..])
        {
            var capacity = HpackInteger.Read(ref block, prefixBits: 5);

            if (capacity > MaxTableSize)
            {
                throw Error($"a table size of {capacity} is over the limit of {MaxTableSize}");
            }

            _table.Resize(capacity);
        }

        // RFC 9113 §4.3.1
        if (_table.Size > MaxTableSize)
        {
            throw Error($"the table was not shrunk to the limit of {MaxTableSize}");
        }

        if (_table.Capacity > MaxTableSize)
        {
            _table.Resize(MaxTableSize);
        }
    }

    private Field ReadField(ref ReadOnlySpan<byte> block)
    {
        switch (block[0])
        {
            case >= 0b1000_0000:
                return Lookup(HpackInteger.Read(ref block, prefixBits: 7));

            case >= 0b0100_0000:
                var field = ReadLiteral(ref block, prefixBits: 6);
                _table.Add(field);
                return field;

            case >= 0b0010_0000:
                throw Error("a table size update follows a field");

            case >= 0b0001_0000:
                return ReadLiteral(ref block, prefixBits: 4) with { IsNeverIndexed = true };

            default:
                return ReadLiteral(ref block, prefixBits: 4);
        }
    }

    private Field ReadLiteral(ref ReadOnlySpan<byte> block, int prefixBits)
    {
        _literal.Clear();
        var nameIndex = HpackInteger.Read(ref block, prefixBits);

        if (nameIndex == 0)
        {
            ReadString(ref block);
        }
        else
        {
            // Copied, since adding this field can evict the entry that its name comes from (§4.4).
            _literal.Write(Lookup(nameIndex).Name);
        }

        var nameLength = _literal.Length;
        ReadString(ref block);
        return new Field(_literal.Span[..nameLength], _literal.Span[nameLength..]);
    }

    private void ReadString(ref ReadOnlySpan<byte> block)
    {
        var isHuffman = block is [>= 0b1000_0000, ..];
        var length = HpackInteger.Read(ref block, prefixBits: 7);

        if (length > block.Length)
        {
            throw Error("the block ends inside a string");
        }

        if (isHuffman)
        {
            HuffmanDecoder.Decode(block[..length], _literal);
        }
        else
        {
            _literal.Write(block[..length]);
        }

        block = block[length..];
    }

    private Field Lookup(int index)
    {
        if (index is >= 1 and <= StaticTable.Count)
        {
            return StaticTable.Get(index);
        }

        return _table.Contains(index) ? _table.Get(index) : throw Error($"no table has an entry {index}");
    }
}
