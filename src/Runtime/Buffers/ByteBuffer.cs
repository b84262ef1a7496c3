using System.Buffers;
using System.Text;

namespace Plait.Buffers;

/// <summary>A contiguous queue of bytes in a pooled array: written at the back, consumed at the front.</summary>
internal sealed class ByteBuffer : IBufferWriter<byte>
{
    private const int SmallestArray = 32;

    /// <summary>An array up to this size stays with a recycled owner, which saves a trip to the pool on every call.</summary>
    private const int LargestKeptArray = 1024;

    private byte[] _array = [];
    private int _start;
    private int _end;

    public int Length => _end - _start;

    public bool IsEmpty => _end == _start;

    public Span<byte> Span => _array.AsSpan(_start, Length);

    public ReadOnlyMemory<byte> Memory => _array.AsMemory(_start, Length);

    public Span<byte> GetSpan(int sizeHint = 0)
    {
        Reserve(Math.Max(sizeHint, 1));
        return _array.AsSpan(_end);
    }

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        Reserve(Math.Max(sizeHint, 1));
        return _array.AsMemory(_end);
    }

    public void Advance(int count) => _end += count;

    public void Write(byte value)
    {
        Reserve(1);
        _array[_end++] = value;
    }

    public void Write(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Append(bytes.Length));

    public void WriteUtf8(ReadOnlySpan<char> text)
    {
        var destination = Append(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, destination);
    }

    /// <summary>Adds <paramref name="count"/> bytes, every one of which the caller must fill.</summary>
    public Span<byte> Append(int count)
    {
        Reserve(count);
        _end += count;
        return _array.AsSpan(_end - count, count);
    }

    public void Consume(int count)
    {
        _start += count;

        if (IsEmpty)
        {
            Clear();
        }
    }

    /// <summary>Moves as many bytes as fit from the front into <paramref name="destination"/>.</summary>
    public int Read(Span<byte> destination)
    {
        var count = Math.Min(Length, destination.Length);
        Span[..count].CopyTo(destination);
        Consume(count);
        return count;
    }

    public void Truncate(int length) => _end = _start + length;

    public void Clear()
    {
        _start = 0;
        _end = 0;
    }

    /// <summary>Empties the buffer and gives a large array back to the pool.</summary>
    public void Reset() => Reset(LargestKeptArray);

    /// <summary>Empties the buffer and gives any array back, for an owner that may now wait a long time.</summary>
    public void Release() => Reset(largestKept: 0);

    public void SwapWith(ByteBuffer other)
    {
        (_array, other._array) = (other._array, _array);
        (_start, other._start) = (other._start, _start);
        (_end, other._end) = (other._end, _end);
    }

    private void Reset(int largestKept)
    {
        Clear();

        if (_array.Length > largestKept)
        {
            ArrayPool<byte>.Shared.Return(_array);
            _array = [];
        }
    }

    private void Reserve(int count)
    {
        if (_array.Length - _end < count)
        {
            MakeRoom(count);
        }
    }

    private void MakeRoom(int count)
    {
        var length = Length;
        var needed = checked(length + count);

        // Sliding only when it frees more than it moves keeps the cost per byte constant.
        if (needed <= _array.Length && _start >= length)
        {
            Span.CopyTo(_array);
        }
        else
        {
            var doubled = (int)Math.Min(2L * length, Array.MaxLength);
            var larger = ArrayPool<byte>.Shared.Rent(Math.Max(Math.Max(needed, doubled), SmallestArray));
            Span.CopyTo(larger);

            if (_array.Length > 0)
            {
                ArrayPool<byte>.Shared.Return(_array);
            }

            _array = larger;
        }

        _start = 0;
        _end = length;
    }
}
