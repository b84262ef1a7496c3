using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>The namespaces of the attributes and types that models have.</summary>
internal static class JsonNames
{
    public const string Serialization = "System.Text.Json.Serialization";

    public const string Newtonsoft = "Newtonsoft.Json";

    public const string NewtonsoftLinq = "Newtonsoft.Json.Linq";

    /// <summary>The name that Newtonsoft's [JsonProperty] gives, in either of its spellings.</summary>
    public static string? NameIn(AttributeData? jsonProperty) => (jsonProperty?.Value(0) ?? jsonProperty?.Value("PropertyName")) as string;

    /// <summary>Whether the condition of a [JsonIgnore] is Always (1), which is its default, or WhenWriting (4).</summary>
    public static bool NeverWrites(AttributeData ignore) => ignore.Value("Condition") is null or 1 or 4;
}
