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
}
