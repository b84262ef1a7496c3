using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: what the generator saw of a model.</summary>
/// <param name="members">Its members in the order in which they are written, and then the ignored ones.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonObjectShape(params JsonMember[] members)
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private const DynamicallyAccessedMemberTypes Inspected =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.NonPublicProperties
        | DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.NonPublicFields
        | DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    private bool _hasUnseenParts;

    /// <summary>Whether a member takes the names that no other has.</summary>
    public bool HasExtensions { get; init; }

    /// <summary>Whether it depends on the web defaults' names which of a base class's members are hidden.</summary>
    public bool NeedsWebNames { get; init; }

    /// <summary>
    /// Compares the model or a base class with what the generator saw. It sees neither what other generators add to a
    /// partial type, nor the private members of another assembly's.
    /// </summary>
    /// <param name="type">The class or struct.</param>
    /// <param name="parts">How many things that bear on its JSON it seemed to declare.</param>
    public JsonObjectShape Expect([DynamicallyAccessedMembers(Inspected)] Type type, int parts)
    {
        _hasUnseenParts |= CountParts(type) != parts;
        return this;
    }

    internal MemberTable ToTable(Type type, MapperSettings settings)
    {
        if (_hasUnseenParts)
        {
            throw new UnmappedException(type, "has members or attributes that a source generator cannot see");
        }

        if (NeedsWebNames && !(settings.NamingPolicy == JsonNamingPolicy.CamelCase && settings.IgnoresCase))
        {
            throw new UnmappedException(type, "hides a member of its base class");
        }

        return new MemberTable(type, members, HasExtensions, settings);
    }

    /// <summary>The twin of the generator's VisibleParts.Count.</summary>
    private static int CountParts([DynamicallyAccessedMembers(Inspected)] Type type)
    {
        Type[] contracts =
        [
            typeof(System.Collections.IEnumerable), typeof(IJsonOnSerializing), typeof(IJsonOnSerialized), typeof(IJsonOnDeserializing),
            typeof(IJsonOnDeserialized),
        ];

        var parts = CountAttributes(type) + (type.IsValueType || type.BaseType == typeof(object) ? 0 : 1);

        foreach (var contract in contracts)
        {
            parts += contract.IsAssignableFrom(type) ? 1 : 0;
        }

        foreach (var property in type.GetProperties(Declared))
        {
            parts += CountAttributes(property) + property.GetAccessors(nonPublic: false).Length;
        }

        foreach (var field in type.GetFields(Declared))
        {
            parts += CountAttributes(field);
        }

        foreach (var constructor in type.GetConstructors(Declared))
        {
            parts += CountAttributes(constructor) + (constructor.IsPublic ? 1 + constructor.GetParameters().Length : 0);
        }

        return parts;
    }

    /// <summary>Others are not created, as their assemblies may be missing.</summary>
    private static int CountAttributes(MemberInfo member) =>
        member.IsDefined(typeof(JsonAttribute), inherit: false) ? member.GetCustomAttributes(typeof(JsonAttribute), inherit: false).Length : 0;
}
