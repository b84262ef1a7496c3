using System.Collections;
using System.Collections.Specialized;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Plait.Calls;

/// <summary>What a value is. These are the kinds of the generator's <c>Shape</c>, and docs/calls.md has the table of both.</summary>
internal enum ValueKind
{
    Text,
    Bytes,
    File,
    List,
    Map,
    Object,

    /// <summary>A JsonElement, JsonNode, JsonDocument or OpenValue, or Newtonsoft's like of them.</summary>
    Json,

    /// <summary>Such as a delegate or a task. It is sent only if it turns out to have a text of its own.</summary>
    Unusable,
}

/// <summary>Classifies a value whose type was unknown at build time, by the rules that the generator has for the others.</summary>
internal static class ValueKinds
{
    private static readonly ConditionalWeakTable<Type, StrongBox<ValueKind>> ByReflection = [];
    private static readonly ConditionalWeakTable<Type, List<PropertyInfo>> DataMembers = [];

    /// <summary>A trimmed program has lost the members that nothing calls, so it must not be asked for them.</summary>
    public static bool CanReflect => JsonSerializer.IsReflectionEnabledByDefault;

    /// <summary>The runtime also takes an array of sbyte, or of an enum of bytes, for a byte[].</summary>
    public static bool IsBytes<T>(T value) =>
        value is ReadOnlyMemory<byte> or Memory<byte> or ArraySegment<byte> || (value is byte[] && value.GetType() == typeof(byte[]));

    public static bool HasTextForm<T>(T value) => value is string or bool or char or IFormattable or IUtf8SpanFormattable or Uri or CultureInfo;

    public static ValueKind Of(object value) => value switch
    {
        _ when IsBytes(value) => ValueKind.Bytes,
        Stream or FileInfo or FileRange or FilePart or HttpContent => ValueKind.File,
        _ when HasTextForm(value) => ValueKind.Text,
        JsonElement or JsonNode or JsonDocument or OpenValue => ValueKind.Json,
        _ when value.GetType().FullName is "Newtonsoft.Json.Linq.JObject" or "Newtonsoft.Json.Linq.JArray" => ValueKind.Json,
        NameValueCollection => ValueKind.Map,

        // Each group is a list, whose key would be lost.
        _ when value.GetType() is { Namespace: "System.Linq", Name: var name } && name.Contains("Lookup`", StringComparison.Ordinal) => ValueKind.Unusable,
        _ when CanReflect => ByReflection.GetValue(value.GetType(), static type => new(Classify(type))).Value,
        IDictionary or IEnumerable<KeyValuePair<string, object?>> or IEnumerable<KeyValuePair<string, string?>> => ValueKind.Map,
        IEnumerable => ValueKind.List,
        _ => ValueKind.Unusable,
    };

    public static bool IsPlatformType(Type type) => type.Namespace is "System" || type.Namespace?.StartsWith("System.", StringComparison.Ordinal) == true;

    public static IEnumerable<KeyValuePair<object?, object?>> EntriesOf(object map) => map switch
    {
        NameValueCollection pairs => pairs.AllKeys.Select(key => Entry(key, pairs.GetValues(key) is [var only] ? only : pairs.GetValues(key))),
        IDictionary dictionary => dictionary.Keys.Cast<object>().Select(key => Entry(key, dictionary[key])),
        IEnumerable<KeyValuePair<string, object?>> entries => entries.Select(entry => Entry(entry.Key, entry.Value)),
        IEnumerable<KeyValuePair<string, string?>> entries => entries.Select(entry => Entry(entry.Key, entry.Value)),
        _ => ReflectEntries(map),
    };

    /// <summary>The public properties that can be read, a type's own before those that it inherits.</summary>
    public static IReadOnlyList<PropertyInfo> DataMembersOf(Type type) => DataMembers.GetValue(type, FindDataMembers);

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Guarded by CanReflect.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Guarded by CanReflect.")]
    private static List<PropertyInfo> FindDataMembers(Type type)
    {
        var names = new HashSet<string>();
        var members = new List<PropertyInfo>();

        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            members.AddRange(owner.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly).Where(IsData));
        }

        return members.Where(member => names.Add(member.Name)).ToList();

        static bool IsData(PropertyInfo property) =>
            property is { GetMethod.IsPublic: true, PropertyType.IsByRefLike: false } && property.GetIndexParameters().Length == 0;
    }

    private static KeyValuePair<object?, object?> Entry(object? key, object? value) => new(key, value);

    private static ValueKind Classify(Type type)
    {
        if (ForeignFiles.Include(type))
        {
            return ValueKind.File;
        }

        var hasOwnText = OverridesToString(type);

        if (hasOwnText && ParsesText(type))
        {
            return ValueKind.Text;
        }

        if (type.IsAssignableTo(typeof(IEnumerable)))
        {
            return type.IsAssignableTo(typeof(IDictionary)) || FindEntries(type) is not null ? ValueKind.Map : ValueKind.List;
        }

        if (IsPlatformType(type) || type.IsAssignableTo(typeof(Delegate)))
        {
            return ValueKind.Unusable;
        }

        return DataMembersOf(type) switch
        {
            [] when !IsAnonymous(type) => hasOwnText ? ValueKind.Text : ValueKind.Unusable,
            [var only] when hasOwnText && (type.IsValueType || !CanBeChanged(only)) => ValueKind.Text,
            _ => ValueKind.Object,
        };
    }

    private static bool IsAnonymous(Type type) => type.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false);

    private static bool CanBeChanged(PropertyInfo property) =>
        property.SetMethod?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == false;

    /// <summary>The one that the compiler writes is a dump for debugging.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Guarded by CanReflect.")]
    private static bool OverridesToString(Type type) =>
        type.GetMethod(nameof(ToString), Type.EmptyTypes) is { } method
        && method.DeclaringType != typeof(object)
        && method.DeclaringType != typeof(ValueType)
        && !method.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false)
        && !IsAnonymous(type)
        && !(type.IsGenericType && IsPlatformType(type));

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Guarded by CanReflect.")]
    private static bool ParsesText(Type type) =>
        Array.Exists(type.GetInterfaces(), contract => contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IParsable<>))
        || Array.Exists(
            type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy),
            method => method.Name is "Parse" or "TryParse"
                && method.GetParameters() is [var first, ..]
                && (first.ParameterType == typeof(string) || first.ParameterType == typeof(ReadOnlySpan<char>)));

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Guarded by CanReflect.")]
    private static Type? FindEntries(Type type) => Array.Find(
        type.GetInterfaces(),
        contract => contract is { IsGenericType: true, GenericTypeArguments: [{ IsGenericType: true } item] }
            && contract.GetGenericTypeDefinition() == typeof(IEnumerable<>)
            && item.GetGenericTypeDefinition() == typeof(KeyValuePair<,>));

    /// <summary>Through the typed interface, since the plain one may give something else.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2065", Justification = "Only reflection finds such a map.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Only reflection finds such a map.")]
    private static IEnumerable<KeyValuePair<object?, object?>> ReflectEntries(object map)
    {
        var contract = FindEntries(map.GetType())!;
        var key = contract.GenericTypeArguments[0].GetProperty("Key")!;
        var value = contract.GenericTypeArguments[0].GetProperty("Value")!;
        var entries = (IEnumerator)contract.GetMethod(nameof(IEnumerable.GetEnumerator))!.Invoke(map, parameters: null)!;

        using (entries as IDisposable)
        {
            while (entries.MoveNext())
            {
                yield return Entry(key.GetValue(entries.Current), value.GetValue(entries.Current));
            }
        }
    }
}
