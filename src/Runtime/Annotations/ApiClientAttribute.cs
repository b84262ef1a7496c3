namespace Plait;

/// <summary>
/// Generates a client for the interface. <c>IPets</c> and <c>IPetsClient</c> both give the partial class
/// <c>PetsClient</c>, beside the interface and as visible.
/// </summary>
[AttributeUsage(AttributeTargets.Interface, Inherited = false)]
public sealed class ApiClientAttribute : Attribute
{
    /// <summary>Another name for the class.</summary>
    public string? Name { get; set; }

    /// <summary>A path, which may have placeholders, that goes in front of every route.</summary>
    public string? Prefix { get; set; }

    /// <summary>The JsonSerializerContext to use in place of reflection, as trimming and Native AOT need.</summary>
    public Type? JsonContext { get; set; }

    /// <summary>
    /// Whether the client sends and reads as Refit 16 does by default: enums by name in JSON, lists joined by commas, .NET's
    /// own texts for booleans and dates, and the default value for an empty body.
    /// </summary>
    public bool RefitCompatible { get; set; }
}
