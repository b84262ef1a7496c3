using System.Globalization;
using System.Text;
using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>Field lines in order, kept as bytes. Look-ups ignore the letter case of names.</summary>
internal sealed class FieldList
{
    private readonly ByteBuffer _bytes = new();
    private Entry[] _entries = [];

    public int Count { get; private set; }

    /// <summary>The size that SETTINGS_MAX_HEADER_LIST_SIZE limits (RFC 9113 §6.5.2).</summary>
    public long Size => _bytes.Length + ((long)Count * Field.Overhead);

    /// <summary>The field is valid until the list changes.</summary>
    public Field this[int index]
    {
        get
        {
            var entry = _entries[index];
            var bytes = _bytes.Span[entry.Start..];

            return new Field(bytes[..entry.NameLength], bytes.Slice(entry.NameLength, entry.ValueLength))
            {
                IsNeverIndexed = entry.IsNeverIndexed,
            };
        }
    }

    public void Add(Field field)
    {
        var start = _bytes.Length;
        _bytes.Write(field.Name);
        _bytes.Write(field.Value);
        AddEntry(start, field.Name.Length, field.IsNeverIndexed);
    }

    public void Add(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value) => Add(new Field(name, value));

    public void Add(ReadOnlySpan<byte> name, ReadOnlySpan<char> value)
    {
        var start = _bytes.Length;
        _bytes.Write(name);
        _bytes.WriteUtf8(value);
        AddEntry(start, name.Length, isNeverIndexed: false);
    }

    public void Add(ReadOnlySpan<byte> name, long value)
    {
        Span<byte> digits = stackalloc byte[20];
        value.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        Add(new Field(name, digits[..length]));
    }

    public void Add(ReadOnlySpan<char> name, ReadOnlySpan<char> value, bool isNeverIndexed = false)
    {
        var start = _bytes.Length;
        _bytes.WriteUtf8(name);
        var nameLength = _bytes.Length - start;
        _bytes.WriteUtf8(value);
        AddEntry(start, nameLength, isNeverIndexed);
    }

    /// <summary>Adds a field with its name as HTTP/2 needs it (RFC 9113 §8.2).</summary>
    public void AddInLowerCase(Field field)
    {
        var start = _bytes.Length;
        Add(field);
        Ascii.ToLowerInPlace(_bytes.Span.Slice(start, field.Name.Length), out _);
    }

    /// <inheritdoc cref="AddInLowerCase(Field)"/>
    public void AddInLowerCase(string name, ReadOnlySpan<char> value, Encoding encoding)
    {
        var start = _bytes.Length;
        Ascii.ToLower(name, _bytes.Append(name.Length), out _);
        encoding.GetBytes(value, _bytes.Append(encoding.GetByteCount(value)));
        AddEntry(start, name.Length, isNeverIndexed: false);
    }

    public bool Contains(ReadOnlySpan<byte> name) => IndexOf(name) >= 0;

    public bool IsRepeated(ReadOnlySpan<byte> name) => IndexOf(name) is >= 0 and var first && IndexOf(name, first + 1) >= 0;

    /// <summary>Gives the value of the first field of that name.</summary>
    public bool TryGet(ReadOnlySpan<byte> name, out ReadOnlySpan<byte> value)
    {
        var index = IndexOf(name);
        value = index >= 0 ? this[index].Value : default;
        return index >= 0;
    }

    public string? GetString(ReadOnlySpan<byte> name) => TryGet(name, out var value) ? PeerText.Decode(value) : null;

    /// <summary>Removes every field of that name.</summary>
    public void Remove(ReadOnlySpan<byte> name)
    {
        for (var index = IndexOf(name); index >= 0; index = IndexOf(name))
        {
            var removed = _entries[index];
            var length = removed.NameLength + removed.ValueLength;
            _bytes.Span[(removed.Start + length)..].CopyTo(_bytes.Span[removed.Start..]);
            _bytes.Truncate(_bytes.Length - length);
            Count--;

            for (var later = index; later < Count; later++)
            {
                _entries[later] = _entries[later + 1] with { Start = _entries[later + 1].Start - length };
            }
        }
    }

    /// <summary>Sets a field in place of any of that name.</summary>
    public void Set(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        Remove(name);
        Add(name, value);
    }

    /// <summary>Keeps the first <paramref name="count"/> fields.</summary>
    public void Truncate(int count)
    {
        if (count < Count)
        {
            _bytes.Truncate(_entries[count].Start);
            Count = count;
        }
    }

    public void CopyFrom(FieldList other)
    {
        if (_entries.Length < other.Count)
        {
            _entries = new Entry[other.Count];
        }

        other._entries.AsSpan(0, other.Count).CopyTo(_entries);
        Count = other.Count;
        _bytes.Clear();
        _bytes.Write(other._bytes.Span);
    }

    public FieldList Clone()
    {
        var clone = new FieldList();
        clone.CopyFrom(this);
        return clone;
    }

    public void Reset()
    {
        Count = 0;
        _bytes.Reset();
    }

    public Enumerator GetEnumerator() => new(this);

    public int IndexOf(ReadOnlySpan<byte> name, int start = 0)
    {
        for (var index = start; index < Count; index++)
        {
            if (_entries[index].NameLength == name.Length && this[index].HasName(name))
            {
                return index;
            }
        }

        return -1;
    }

    private void AddEntry(int start, int nameLength, bool isNeverIndexed)
    {
        if (Count == _entries.Length)
        {
            Array.Resize(ref _entries, Math.Max(8, Count * 2));
        }

        _entries[Count++] = new Entry(start, nameLength, _bytes.Length - start - nameLength, isNeverIndexed);
    }

    public struct Enumerator(FieldList list)
    {
        private int _index = -1;

        public readonly Field Current => list[_index];

        public bool MoveNext() => ++_index < list.Count;
    }

    private readonly record struct Entry(int Start, int NameLength, int ValueLength, bool IsNeverIndexed);
}
