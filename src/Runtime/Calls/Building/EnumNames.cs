using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace Plait.Calls;

/// <summary>The names of enum members on the wire. Looked up at run time, as an enum may hide in an <c>object</c>.</summary>
internal static class EnumNames
{
    private static readonly ConditionalWeakTable<Type, Dictionary<string, string>> Renamed = [];

    public static string Of(Enum value)
    {
        var renamed = Renamed.GetValue(value.GetType(), FindRenamed);
        var name = value.ToString();

        return name.Contains(',', StringComparison.Ordinal)
            ? string.Join(", ", name.Split(", ").Select(flag => renamed.GetValueOrDefault(flag, flag)))
            : renamed.GetValueOrDefault(name, name);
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
