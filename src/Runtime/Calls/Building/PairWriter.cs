using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using Plait.Buffers;
using Plait.Calls;

namespace Plait.CompilerServices;

/// <summary>For generated code: writes the <c>key=value</c> pairs of a query or form. Nulls are left out.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PairWriter
{
    private readonly ApiCall _call;
    private readonly ByteBuffer _output;
    private readonly Escaping _escaping;

    internal PairWriter(ApiCall call, ByteBuffer output, Escaping escaping)
    {
        _call = call;
        _output = output;
        _escaping = escaping;
    }

    /// <summary>Adds a value, or the items of a list.</summary>
    public void Add<T>(
        ReadOnlySpan<byte> key,
        T value,
        string? format = null,
        CollectionFormat collectionFormat = CollectionFormat.Multi,
        [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is IDictionary nested)
        {
            // Only behind object or a type parameter, where the generator could not see it.
            AddEntries([.. key, (byte)'.'], nested.Keys.Cast<object>().Select(name => KeyValuePair.Create(name, nested[name])), format, collectionFormat, argument);
        }
        else if (ValueText.IsList(value, out var items))
        {
            AddList(key, items, format, collectionFormat, argument);
        }
        else if (value is not null)
        {
            WriteKey(key);
            WriteValue(value, format, argument);
        }
    }

    /// <summary>Adds the entries of a dictionary, with a prefix in front of each key.</summary>
    public void AddEntries<TKey, TValue>(
        ReadOnlySpan<byte> prefix,
        IEnumerable<KeyValuePair<TKey, TValue>>? entries,
        string? format = null,
        CollectionFormat collectionFormat = CollectionFormat.Multi,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        foreach (var (key, value) in entries ?? [])
        {
            byte[] wholeKey = [.. prefix, .. ValueText.Format(key ?? throw new ArgumentException("A key is null.", argument), null, _call.Scratch, argument)];
            Add(wholeKey, value, format, collectionFormat, argument);
        }
    }

    private void AddList(ReadOnlySpan<byte> key, IEnumerable items, string? format, CollectionFormat collectionFormat, string? argument)
    {
        var isFirst = true;

        foreach (var item in items)
        {
            if (item is null)
            {
                continue;
            }

            if (isFirst || collectionFormat == CollectionFormat.Multi)
            {
                WriteKey(key);
            }
            else
            {
                _output.Write(Separator(collectionFormat));
            }

            isFirst = false;
            WriteValue(item, format, argument);
        }
    }

    /// <summary>A comma stays bare, so that a server can tell it from a comma inside an item (RFC 6570 §3.2.8).</summary>
    private static ReadOnlySpan<byte> Separator(CollectionFormat collectionFormat) => collectionFormat switch
    {
        CollectionFormat.Ssv => "%20"u8,
        CollectionFormat.Tsv => "%09"u8,
        CollectionFormat.Pipes => "%7C"u8,
        _ => ","u8,
    };

    private void WriteKey(ReadOnlySpan<byte> key)
    {
        if (!_output.IsEmpty)
        {
            _output.Write((byte)'&');
        }

        PercentEncoding.Write(key, _escaping, _output);
        _output.Write((byte)'=');
    }

    private void WriteValue<T>(T value, string? format, string? argument) =>
        PercentEncoding.Write(ValueText.Format(value!, format, _call.Scratch, argument), _escaping, _output);
}
