using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Plait.CompilerServices;

/// <summary>For generated code: names the class of an interface's client, and keeps its constructors from being trimmed.</summary>
/// <param name="api">The interface.</param>
/// <param name="client">The class.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class GeneratedClientAttribute(Type api, [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] Type client) : Attribute
{
    /// <summary>The interface.</summary>
    public Type Api { get; } = api;

    /// <summary>The class.</summary>
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)]
    public Type Client { get; } = client;
}
