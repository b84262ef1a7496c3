using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>
/// RFC 7541 §2.3.2 and §4. Indices continue those of the static table. Some servers insert on every response, so
/// entries share one buffer and an insertion allocates nothing.
/// </summary>
internal sealed class DynamicTable
{
    public const int InitialCapacity = 4096;

    private const int FirstIndex = StaticTable.Count + 1;

    private readonly ByteBuffer _bytes = new();
    private long _evictedBytes;

    // A ring whose length is a power of two.
    private Entry[] _entries = new Entry[16];
    private int _oldest;

    public int Count { get; private set; }

    public int Size => _bytes.Length + (Count * Field.Overhead);

    public int Capacity { get; private set; } = InitialCapacity;

    public bool Contains(int index) => index >= FirstIndex && index - FirstIndex < Count;

    /// <summary>The field is valid until the table changes.</summary>
    public Field Get(int index)
    {
        var entry = _entries[Slot(Count - 1 - (index - FirstIndex))];
        var bytes = _bytes.Span[(int)(entry.Position - _evictedBytes)..];
        return new Field(bytes[..entry.NameLength], bytes.Slice(entry.NameLength, entry.ValueLength));
    }

    public TableMatch Find(Field field)
    {
        var match = TableMatch.None;

        for (var index = FirstIndex; Contains(index); index++)
        {
            var entry = Get(index);

            if (entry.Name.SequenceEqual(field.Name))
            {
                match = new TableMatch(index, entry.Value.SequenceEqual(field.Value));

                if (match.HasValue)
                {
                    break;
                }
            }
        }

        return match;
    }

    /// <summary>Copies in a field, which must not point into this table. One that cannot fit empties it (§4.4).</summary>
    public void Add(Field field)
    {
        EvictDownTo(Capacity - field.Size);

        if (field.Size > Capacity)
        {
            return;
        }

        if (Count == _entries.Length)
        {
            // Doubled this way, the ring reads the same from the same start.
            _entries = [.. _entries, .. _entries];
        }

        _entries[Slot(Count++)] = new Entry(_evictedBytes + _bytes.Length, field.Name.Length, field.Value.Length);
        _bytes.Write(field.Name);
        _bytes.Write(field.Value);
    }

    public void Resize(int capacity)
    {
        Capacity = capacity;
        EvictDownTo(capacity);
    }

    private int Slot(int age) => (_oldest + age) & (_entries.Length - 1);

    private void EvictDownTo(int size)
    {
        while (Count > 0 && Size > size)
        {
            var length = _entries[_oldest].NameLength + _entries[_oldest].ValueLength;
            _bytes.Consume(length);
            _evictedBytes += length;
            _oldest = Slot(1);
            Count--;
        }
    }

    private readonly record struct Entry(long Position, int NameLength, int ValueLength);
}
