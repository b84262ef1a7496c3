namespace Plait.Declarations;

/// <summary>The namespaces of the attributes and types that models have.</summary>
internal static class JsonNames
{
    public const string Serialization = "System.Text.Json.Serialization";

    public const string Newtonsoft = "Newtonsoft.Json";

    public const string NewtonsoftLinq = "Newtonsoft.Json.Linq";
}
