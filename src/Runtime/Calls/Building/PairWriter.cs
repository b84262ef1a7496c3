using System.Collections;
using System.ComponentModel;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Plait.Buffers;
using Plait.Calls;

namespace Plait.CompilerServices;

/// <summary>For generated code: writes the pairs of a query, a form or a model's parts. Nulls are left out.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PairWriter
{
    private readonly ApiCall _call;
    private readonly ByteBuffer _output;

    /// <summary>The key of the item or entry that is being written, which every key inside it starts with.</summary>
    private byte[] _scope = [];

    internal PairWriter(ApiCall call, ByteBuffer output, Escaping escaping)
    {
        _call = call;
        _output = output;
        Escaping = escaping;
    }

    internal Escaping Escaping { get; set; }

    /// <summary>Goes up with each pair.</summary>
    internal int Count { get; private set; }

    /// <summary>Set if each pair is a part.</summary>
    internal MultipartBuilder? Parts { get; init; }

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
            // Only from an assembly that was generated without AddUnknown.
            AddEntries([.. key, (byte)'.'], nested.Keys.Cast<object>().Select(name => KeyValuePair.Create(name, nested[name])), format, collectionFormat, argument);
        }
        else if (ValueText.IsList(value, out var items))
        {
            AddList(key, items, format, collectionFormat, argument);
        }
        else if (value is byte[] numbers && Parts is null && _call.Endpoint.IsRefitCompatible)
        {
            AddList(key, numbers, format, collectionFormat, argument);
        }
        else if (value is not null)
        {
            AddValue(key, value, format, argument);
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
            Add([.. prefix, .. Encoding.UTF8.GetBytes(EntryKey(key, argument))], value, format, collectionFormat, argument);
        }
    }

    /// <summary>Adds a value as its JSON.</summary>
    public void AddJson<T>(ReadOnlySpan<byte> key, T value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is not null)
        {
            _call.Scratch.Clear();
            _call.JsonWriter<T>().WriteOnOneLine(value, _call.Scratch);
            AddJsonText(key, JsonElement.Parse(_call.Scratch.Span), argument);
        }
    }

    /// <summary>Adds each item of a list under its index. The keys that <paramref name="write"/> gives go after that.</summary>
    public void AddEach<T>(ReadOnlySpan<byte> key, IEnumerable<T>? items, Action<PairWriter, T> write)
    {
        var index = 0;

        // An item with nothing to send takes no index, since ASP.NET Core stops at a gap.
        foreach (var item in (items ?? []).Where(item => item is not null))
        {
            var before = Count;
            Within(Indexed(key, index), item, write);
            index += Count == before ? 0 : 1;
        }
    }

    /// <summary>Adds each entry of a dictionary under its key. The keys that <paramref name="write"/> gives go after that.</summary>
    public void AddEachEntry<TKey, TValue>(
        ReadOnlySpan<byte> key,
        IEnumerable<KeyValuePair<TKey, TValue>>? entries,
        PairStyle style,
        Action<PairWriter, TValue> write,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        foreach (var (name, value) in (entries ?? []).Where(entry => entry.Value is not null))
        {
            Within(Encoding.UTF8.GetBytes(style.JoinEntry(Encoding.UTF8.GetString(key), EntryKey(name, argument))), value, write);
        }
    }

    /// <summary>Adds a value as if it were declared as the type that it has.</summary>
    public void AddUnknown<T>(ReadOnlySpan<byte> key, T value, PairStyle style, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (ValueKinds.HasTextForm(value))
        {
            AddValue(key, value, style.Format, argument);
        }
        else
        {
            new PairFlattener(_call, this, skipped: [], argument).Write(Encoding.UTF8.GetString(key), value, typeof(T), style);
        }
    }

    /// <summary>Adds the properties that a value has beyond those of the abstract type that it is declared as.</summary>
    public void AddUndeclared(
        ReadOnlySpan<byte> key,
        object? value,
        PairStyle style,
        string[] declared,
        [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is not null && ValueKinds.CanReflect)
        {
            new PairFlattener(_call, this, declared, argument).WriteUndeclared(Encoding.UTF8.GetString(key), value, style);
        }
    }

    /// <summary>Adds a property of an abstract type as the value's own type has it. Returns false unless that renames or ignores it.</summary>
    public bool TryAddOverride(
        ReadOnlySpan<byte> key,
        object? owner,
        PairStyle style,
        string member,
        string declaredName,
        [CallerArgumentExpression(nameof(owner))] string? argument = null)
    {
        if (owner is null || !ValueKinds.CanReflect || ValueKinds.DataMembersOf(owner.GetType()).FirstOrDefault(found => found.Name == member) is not { } own)
        {
            return false;
        }

        var rules = MemberRules.Of(own);
        var isRenamed = rules.Name != member && rules.Name != declaredName;

        if (isRenamed && !rules.IsIgnored)
        {
            new PairFlattener(_call, this, skipped: [], argument).WriteMember(Encoding.UTF8.GetString(key), owner, own, style);
        }

        return isRenamed || rules.IsIgnored;
    }

    /// <summary>Adds a model as the client's JSON options write it, but for the properties in the route. Returns false unless values follow JSON.</summary>
    public bool TryAddAsJson<T>(
        ReadOnlySpan<byte> key,
        T value,
        PairStyle style,
        string[]? taken = null,
        [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (_call.Endpoint.JsonValues is null)
        {
            return false;
        }

        new PairFlattener(_call, this, taken ?? [], argument).Write(Encoding.UTF8.GetString(key), value, typeof(T), style);
        return true;
    }

    internal string EntryKey(object? key, string? argument)
    {
        var text = Encoding.UTF8.GetString(ValueText.Format(key ?? throw new ArgumentException("A key is null.", argument), null, _call.Scratch, argument));
        return _call.Endpoint.JsonValues?.EntryKey(text) ?? text;
    }

    internal void AddJsonText(ReadOnlySpan<byte> key, JsonElement json, string? argument)
    {
        var isInBody = Escaping == Escaping.Form;

        foreach (var item in isInBody && json.ValueKind == JsonValueKind.Array ? json.EnumerateArray() : Enumerable.Repeat(json, 1))
        {
            if (Parts is not null && item.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
            {
                Count++;
                Parts.AddJsonText(Encoding.UTF8.GetString([.. _scope, .. key]), item.GetRawText());
            }
            else if (item.ValueKind != JsonValueKind.Null)
            {
                AddValue(key, JsonValues.TextOf(item) ?? item.GetRawText(), format: null, argument);
            }
        }
    }

    internal void AddValue<T>(ReadOnlySpan<byte> key, T value, string? format, string? argument)
    {
        Count++;

        if (Parts is not null)
        {
            Parts.AddOne(Encoding.UTF8.GetString([.. _scope, .. key]), value, format, argument);
            return;
        }

        if (Escaping == Escaping.Form && _scope.Length == 0 && _call.Body.Constants?.Contains(Encoding.UTF8.GetString(key)) == true)
        {
            return;
        }

        if (!_output.IsEmpty)
        {
            _output.Write((byte)'&');
        }

        PercentEncoding.Write(_scope, Escaping, _output);
        PercentEncoding.Write(key, Escaping, _output);
        _output.Write((byte)'=');
        WriteText(value, format, argument);
    }

    internal void AddList(ReadOnlySpan<byte> key, IEnumerable items, string? format, CollectionFormat collectionFormat, string? argument)
    {
        if (Parts is not null && collectionFormat is not (CollectionFormat.Multi or CollectionFormat.Indexed))
        {
            var texts = items.OfType<object>().Select(item => Encoding.UTF8.GetString(_call.TextOf(item, format, argument))).ToList();
            Add(key, texts.Count > 0 ? Join(texts, collectionFormat) : null, argument: argument);
            return;
        }

        if (_call.Endpoint.IsRefitCompatible && collectionFormat is not (CollectionFormat.Multi or CollectionFormat.Indexed))
        {
            // One value, whose commas are escaped like any. It is there for an empty list too, and has a place for each null.
            var texts = items.Cast<object?>().Select(item => item is null ? "" : Encoding.UTF8.GetString(_call.TextOf(item, format, argument)));
            AddValue(key, Join(texts, collectionFormat), format: null, argument);
            return;
        }

        var index = 0;

        foreach (var item in items)
        {
            if (item is null)
            {
                continue;
            }

            if (collectionFormat == CollectionFormat.Indexed)
            {
                AddValue(Indexed(key, index), item, format, argument);
            }
            else if (index == 0 || collectionFormat == CollectionFormat.Multi)
            {
                AddValue(key, item, format, argument);
            }
            else
            {
                _output.Write(Separator(collectionFormat));
                WriteText(item, format, argument);
            }

            index++;
        }
    }

    private static byte[] Indexed(ReadOnlySpan<byte> key, int index) =>
        [.. key, .. Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"[{index}]"))];

    private static string Join(IEnumerable<string> texts, CollectionFormat collectionFormat) =>
        string.Join(Uri.UnescapeDataString(Encoding.ASCII.GetString(Separator(collectionFormat))), texts);

    /// <summary>A comma stays bare, so that a server can tell it from a comma inside an item (RFC 6570 §3.2.8).</summary>
    private static ReadOnlySpan<byte> Separator(CollectionFormat collectionFormat) => collectionFormat switch
    {
        CollectionFormat.Ssv => "%20"u8,
        CollectionFormat.Tsv => "%09"u8,
        CollectionFormat.Pipes => "%7C"u8,
        _ => ","u8,
    };

    private void Within<T>(ReadOnlySpan<byte> key, T value, Action<PairWriter, T> write)
    {
        var outer = _scope;
        _scope = [.. outer, .. key];
        write(this, value);
        _scope = outer;
    }

    private void WriteText<T>(T value, string? format, string? argument) =>
        PercentEncoding.Write(_call.TextOf(value!, format, argument), Escaping, _output);
}
