using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>Maps a collection to an array. The items are gathered first, so that the collection is made once, at its size.</summary>
internal abstract class SequenceMapper<TCollection, T>(JsonMapper<T> items) : JsonMapper<TCollection>
    where TCollection : IEnumerable<T>
{
    private const int ItemsOnStack = 8;

    internal sealed override bool IsList => true;

    public sealed override TCollection Read(ref JsonInput json)
    {
        if (json.Reader.TokenType != JsonTokenType.StartArray)
        {
            return json.NullOrMismatch<TCollection>();
        }

        var few = default(FewItems);
        Span<T> gathered = few;
        T[]? rented = null;
        var count = 0;

        while (json.Reader.Read() && json.Reader.TokenType != JsonTokenType.EndArray)
        {
            if (count == gathered.Length)
            {
                var larger = ArrayPool<T>.Shared.Rent((int)Math.Min(4L * count, Array.MaxLength));
                gathered.CopyTo(larger);
                Return(rented, count);
                gathered = rented = larger;
            }

            gathered[count++] = items.Read(ref json);
        }

        var collection = Create(gathered[..count]);
        Return(rented, count);
        return collection;
    }

    internal sealed override void Write(JsonOutput json, TCollection value)
    {
        if (value is null)
        {
            json.Writer.WriteNullValue();
            return;
        }

        json.StartArray();

        if (value is T[] array)
        {
            Write(json, new ReadOnlySpan<T>(array));
        }
        else if (value.GetType() == typeof(List<T>) || typeof(TCollection) == typeof(List<T>))
        {
            Write(json, CollectionsMarshal.AsSpan((List<T>)(object)value));
        }
        else
        {
            foreach (var item in value)
            {
                items.Write(json, item);
            }
        }

        json.Writer.WriteEndArray();
    }

    protected static List<T> ToList(ReadOnlySpan<T> gathered)
    {
        var list = new List<T>(gathered.Length);
        list.AddRange(gathered);
        return list;
    }

    protected abstract TCollection Create(ReadOnlySpan<T> gathered);

    private static void Return(T[]? rented, int count)
    {
        if (rented is not null)
        {
            Array.Clear(rented, 0, count);
            ArrayPool<T>.Shared.Return(rented);
        }
    }

    private void Write(JsonOutput json, ReadOnlySpan<T> values)
    {
        foreach (var item in values)
        {
            items.Write(json, item);
        }
    }

    [InlineArray(ItemsOnStack)]
    private struct FewItems
    {
        private T _first;
    }
}

internal sealed class ArrayMapper<T>(JsonMapper<T> items) : SequenceMapper<T[], T>(items)
{
    protected override T[] Create(ReadOnlySpan<T> gathered) => gathered.ToArray();
}

/// <summary>For a list, and each interface that is read as one.</summary>
internal sealed class ListMapper<TCollection, T>(JsonMapper<T> items) : SequenceMapper<TCollection, T>(items)
    where TCollection : IEnumerable<T>
{
    protected override TCollection Create(ReadOnlySpan<T> gathered) => (TCollection)(object)ToList(gathered);
}

/// <summary>For a collection that is made of its items, such as a queue or an immutable list.</summary>
internal sealed class CopiedListMapper<TCollection, T>(JsonMapper<T> items, Func<IEnumerable<T>, TCollection> copy) : SequenceMapper<TCollection, T>(items)
    where TCollection : IEnumerable<T>
{
    protected override TCollection Create(ReadOnlySpan<T> gathered) => copy(gathered.ToArray());
}

/// <summary>For a collection that is made empty, and then added to.</summary>
internal sealed class FilledListMapper<TCollection, T>(JsonMapper<T> items, Func<TCollection> create) : SequenceMapper<TCollection, T>(items)
    where TCollection : ICollection<T>
{
    protected override TCollection Create(ReadOnlySpan<T> gathered)
    {
        var collection = create();

        if (collection.IsReadOnly)
        {
            throw new NotSupportedException($"The collection type '{typeof(TCollection)}' is read-only.");
        }

        foreach (var item in gathered)
        {
            collection.Add(item);
        }

        return collection;
    }
}

/// <summary>For memory, which is empty where the JSON is null.</summary>
internal sealed class MemoryMapper<TMemory, T>(JsonMapper<T> items, Func<T[]?, TMemory> wrap, Func<TMemory, ReadOnlyMemory<T>> view) : JsonMapper<TMemory>
{
    private readonly ArrayMapper<T> _arrays = new(items);

    internal override bool IsList => true;

    public override TMemory Read(ref JsonInput json) => wrap(_arrays.Read(ref json));

    internal override void Write(JsonOutput json, TMemory value)
    {
        json.StartArray();

        foreach (var item in view(value).Span)
        {
            items.Write(json, item);
        }

        json.Writer.WriteEndArray();
    }
}
