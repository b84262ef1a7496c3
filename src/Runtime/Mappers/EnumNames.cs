using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace Plait.Mappers;

/// <summary>The names of enum members on the wire. Looked up at run time, as an enum may hide in an <c>object</c>.</summary>
internal static class EnumNames
{
    private static readonly ConditionalWeakTable<Type, Dictionary<string, string>> Renamed = [];
    private static readonly ConditionalWeakTable<Type, Dictionary<string, string>> Spellings = [];

    public static string Of(Enum value)
    {
        var renamed = Renamed.GetValue(value.GetType(), FindRenamed);
        var name = value.ToString();

        return name.Contains(',', StringComparison.Ordinal)
            ? string.Join(", ", name.Split(", ").Select(flag => renamed.GetValueOrDefault(flag, flag)))
            : renamed.GetValueOrDefault(name, name);
    }

    /// <summary>
    /// Takes a number, or a name on the wire or in C#: in any letter case, and with its words apart as in "in_progress".
    /// Returns null for anything else.
    /// </summary>
    public static object? Parse(Type type, string text)
    {
        if (FindMember(type, text) is { } member)
        {
            return Enum.Parse(type, member);
        }

        if (!text.Contains(',', StringComparison.Ordinal))
        {
            return Enum.TryParse(type, text, out var number) ? number : null;
        }

        var flags = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), name => FindMember(type, name));
        return type.IsDefined(typeof(FlagsAttribute), inherit: false) && !flags.Contains(null) ? Enum.Parse(type, string.Join(',', flags)) : null;
    }

    private static string? FindMember(Type type, string name)
    {
        var spellings = Spellings.GetValue(type, FindSpellings);
        return spellings.GetValueOrDefault(name) ?? spellings.GetValueOrDefault(Loosen(name));
    }

    private static string Loosen(string name) => string.Concat(name.Where(letter => letter is not ('_' or '-'))).ToUpperInvariant();

    /// <summary>An exact spelling outranks a loose one, and a name on the wire one in C#.</summary>
    private static Dictionary<string, string> FindSpellings(Type type)
    {
        var exact = Renamed.GetValue(type, FindRenamed)
            .Select(entry => KeyValuePair.Create(entry.Value, entry.Key))
            .Concat(Enum.GetNames(type).Select(member => KeyValuePair.Create(member, member)))
            .ToList();

        var spellings = new Dictionary<string, string>();
        exact.ForEach(entry => spellings.TryAdd(entry.Key, entry.Value));
        exact.ForEach(entry => spellings.TryAdd(Loosen(entry.Key), entry.Value));
        return spellings;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The trimmer keeps all fields of an enum.")]
    private static Dictionary<string, string> FindRenamed(Type type)
    {
        var renamed = new Dictionary<string, string>();

        foreach (var member in type.GetFields(BindingFlags.Public | BindingFlags.Static))
        {
            var name = member.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
                ?? member.GetCustomAttribute<EnumMemberAttribute>()?.Value;

            if (name is not null)
            {
                renamed[member.Name] = name;
            }
        }

        return renamed;
    }
}
