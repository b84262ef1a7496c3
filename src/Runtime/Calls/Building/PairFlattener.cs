using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>Flattens a value into pairs at run time, as generated code does for a type that it knows.</summary>
/// <param name="call">The call.</param>
/// <param name="pairs">Where the pairs go.</param>
/// <param name="skipped">The paths of the properties, by their C# names, that are sent in another way.</param>
/// <param name="argument">The argument's name, for errors.</param>
internal sealed class PairFlattener(ApiCall call, PairWriter pairs, string[] skipped, string? argument)
{
    /// <summary>As System.Text.Json's, which ends a cycle in the same way.</summary>
    private const int MaxDepth = 64;

    private readonly JsonValues? _json = call.Endpoint.JsonValues;
    private int _depth;

    /// <param name="key">The value's key.</param>
    /// <param name="value">The value.</param>
    /// <param name="declared">The type that it is declared as.</param>
    /// <param name="style">What its attributes say.</param>
    /// <param name="path">The C# names that lead to it, each with a dot after it.</param>
    public void Write(string key, object? value, Type declared, PairStyle style, string path = "")
    {
        if (value is null)
        {
            return;
        }

        if (++_depth > MaxDepth)
        {
            throw new ArgumentException($"The value is nested over {MaxDepth} deep, or contains itself.", argument);
        }

        switch (Classify(ref value, declared))
        {
            case ValueKind.Json:
                WriteJson(key, JsonValues.ToElement(value), style);
                break;

            case ValueKind.Map:
                WriteEntries(key, value, style);
                break;

            case ValueKind.List:
                WriteItems(key, [.. ((IEnumerable)value).OfType<object>()], _json?.ItemTypeOf(value) ?? typeof(object), style);
                break;

            case ValueKind.Object:
                WriteMembers(key, _json?.MembersOf(value, declared) ?? Reflect(value), style, path);
                break;

            default:
                pairs.AddValue(Utf8(key), value, style.Format, argument);
                break;
        }

        _depth--;
    }

    /// <summary>What is no data, such as a view model's commands, is passed over: the declared type never promised it.</summary>
    public void WriteUndeclared(string key, object value, PairStyle style) =>
        WriteMembers(key, Reflect(value).Where(member => member.Value is not { } extra || ValueKinds.Of(extra) != ValueKind.Unusable), style, path: "");

    public void WriteMember(string key, object owner, PropertyInfo property, PairStyle style) => WriteMembers(key, [Read(property, owner)], style, path: "");

    private IEnumerable<DataMember> Reflect(object value) => ValueKinds.DataMembersOf(value.GetType())
        .Where(property => !MemberRules.Of(property).IsIgnored && !(_depth == 0 && skipped.Contains(property.Name)))
        .Select(property => Read(property, value));

    private static DataMember Read(PropertyInfo property, object owner) =>
        new(MemberRules.Of(property).Name, property, property.GetValue(owner, BindingFlags.DoNotWrapExceptions, null, null, null), property.PropertyType);

    private byte[] Utf8(string key) => ValueText.Format(key, format: null, call.Scratch, argument).ToArray();

    /// <summary>Puts its JSON in place of a value that a converter writes.</summary>
    private ValueKind Classify(ref object value, Type declared)
    {
        value = call.AdaptFile(value);
        var kind = ValueKinds.Of(value);

        if (_json is null || kind is ValueKind.Text or ValueKind.Bytes or ValueKind.File or ValueKind.Json)
        {
            return kind;
        }

        if (_json.TryConvert(value, declared, out var element))
        {
            value = element;
            return ValueKind.Json;
        }

        return kind == ValueKind.Unusable && !ValueKinds.IsPlatformType(value.GetType()) ? ValueKind.Object : kind;
    }

    private void WriteJson(string key, JsonElement element, PairStyle style)
    {
        if (element.ValueKind == JsonValueKind.Object)
        {
            WriteMembers(key, element.EnumerateObject().Select(member => new DataMember(member.Name, null, member.Value, typeof(object))), style, path: "");
        }
        else if (element.ValueKind == JsonValueKind.Array)
        {
            WriteItems(key, [.. element.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Null).Cast<object>()], typeof(object), style);
        }
        else if (JsonValues.TextOf(element) is not null)
        {
            pairs.AddValue(Utf8(key), element, format: null, argument);
        }
    }

    private void WriteMembers(string key, IEnumerable<DataMember> members, PairStyle style, string path)
    {
        foreach (var (name, source, value, declared) in members)
        {
            if (source is null)
            {
                Write(style.Join(key, name), value, declared, style with { Spreads = false });
            }
            else if (value is not null && MemberRules.Of(source).IsSentAsJson)
            {
                var json = JsonSerializer.SerializeToElement(value, call.Endpoint.Json.TypeInfo(value.GetType()));
                pairs.AddJsonText(Utf8(style.Join(key, name)), json, argument);
            }
            else if (!skipped.Contains(path + source.Name))
            {
                Write(style.Join(key, name), value, declared, MemberRules.Of(source).ApplyTo(style), $"{path}{source.Name}.");
            }
        }
    }

    private void WriteEntries(string key, object map, PairStyle style)
    {
        var declared = _json?.ItemTypeOf(map) ?? typeof(object);

        foreach (var (name, value) in ValueKinds.EntriesOf(map))
        {
            Write(style.JoinEntry(key, pairs.EntryKey(name, argument)), value, declared, style with { Spreads = false }, path: "[].");
        }
    }

    private void WriteItems(string key, object[] items, Type declared, PairStyle style)
    {
        var arePlain = true;

        for (var index = 0; index < items.Length; index++)
        {
            arePlain &= IsPlain(Classify(ref items[index], declared), items[index]);
        }

        if (arePlain)
        {
            pairs.AddList(Utf8(key), items.Select(PlainValueOf), style.Format, style.ListFormat, argument);
            return;
        }

        var position = 0;

        // An item with nothing to send takes no index, since ASP.NET Core stops at a gap.
        foreach (var item in items)
        {
            var before = pairs.Count;
            Write(string.Create(CultureInfo.InvariantCulture, $"{key}[{position}]"), item, declared, style with { Spreads = false }, path: "[].");
            position += pairs.Count == before ? 0 : 1;
        }
    }

    private static object PlainValueOf(object item) => ValueKinds.Of(item) == ValueKind.Json ? JsonValues.ToElement(item) : item;

    private static bool IsPlain(ValueKind kind, object value) => kind switch
    {
        ValueKind.Json => JsonValues.TextOf(JsonValues.ToElement(value)) is not null,
        _ => kind is not (ValueKind.List or ValueKind.Map or ValueKind.Object),
    };
}
