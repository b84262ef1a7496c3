using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Reflection;
using System.Text.Json;

namespace Plait.Cli;

/// <summary>The names that written code, or a user's code beside it, would take for something else.</summary>
internal static class ReservedNames
{
    /// <summary>Those of the written files, and the SDK's implicit ones.</summary>
    private static readonly string[] Namespaces =
    [
        "Plait", "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Net.Http.Json",
        "System.Text.Json", "System.Text.Json.Serialization", "System.Threading", "System.Threading.Tasks",
    ];

    private static readonly Type[] OneOfEachAssembly =
    [
        typeof(object), typeof(Uri), typeof(Console), typeof(Enumerable), typeof(HttpClient), typeof(JsonContent), typeof(JsonElement), typeof(ApiOptions),
    ];

    /// <summary>No file on Windows can have one of these.</summary>
    private static readonly string[] Devices = ["Con", "Prn", "Aux", "Nul", .. Enumerable.Range(0, 10).SelectMany(digit => new[] { $"Com{digit}", $"Lpt{digit}" })];

    private static readonly HashSet<string> Keywords =
    [
        "abstract", "as", "base", "bool", "break", "byte", "case", "catch", "char", "checked", "class", "const", "continue", "decimal",
        "default", "delegate", "do", "double", "else", "enum", "event", "explicit", "extern", "false", "finally", "fixed", "float", "for",
        "foreach", "goto", "if", "implicit", "in", "int", "interface", "internal", "is", "lock", "long", "namespace", "new", "null",
        "object", "operator", "out", "override", "params", "private", "protected", "public", "readonly", "ref", "return", "sbyte",
        "sealed", "short", "sizeof", "stackalloc", "static", "string", "struct", "switch", "this", "throw", "true", "try", "typeof",
        "uint", "ulong", "unchecked", "unsafe", "ushort", "using", "virtual", "void", "volatile", "while",
    ];

    public static IReadOnlyList<string> OfObject { get; } = ["Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    /// <summary>A member with such a name would hide the type from the expressions beside it.</summary>
    public static IReadOnlyList<string> InExpressions { get; } =
        [.. OfObject, nameof(OpenType), nameof(OpenBranch), nameof(CollectionFormat), nameof(KeyNesting), nameof(BodySerializationMethod), nameof(PageCounting)];

    public static IReadOnlyList<string> OfModels { get; } = MembersOf(typeof(OpenModel));

    public static IReadOnlyList<string> OfEnums { get; } = MembersOf(typeof(OpenEnum<,>));

    /// <summary>With the members that types inherit or declare, since no member can be called as its type is.</summary>
    public static IReadOnlyList<string> OfTypes { get; } =
    [
        .. OneOfEachAssembly
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => !type.IsNested && Namespaces.Contains(type.Namespace))
            .Select(type => type.Name),
        .. Devices,
        "System", "Microsoft", "Plait", nameof(NetworkCredential), nameof(SseParser), "Branches", "Subtypes", "DeclaresError", "Value", "Get", "Set", "SetOrRemove",
    ];

    public static bool IsKeyword(string name) => Keywords.Contains(name);

    private static string[] MembersOf(Type type)
    {
        const BindingFlags All = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

        return [.. InExpressions, .. type.GetMembers(All).Where(IsInherited).Select(member => member.Name)];

        static bool IsInherited(MemberInfo member) =>
            (member as MethodBase ?? (member as PropertyInfo)?.GetMethod) is { IsPublic: true } or { IsFamily: true } or { IsFamilyOrAssembly: true };
    }
}
