using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: a property or field of a model, as it is declared.</summary>
/// <param name="name">Its name in C#.</param>
/// <param name="jsonName">The name that an attribute gives it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonMember(string name, string? jsonName = null)
{
    /// <summary>The condition that an attribute gives it.</summary>
    public JsonIgnoreCondition? Ignore { get; init; }

    /// <summary>Whether its value in a document is passed over, as it cannot be set.</summary>
    public bool IsReadOnly { get; init; }

    internal string Name => name;

    internal bool IsIgnored => Ignore == JsonIgnoreCondition.Always;

    internal bool IsRead => !IsReadOnly && Ignore is not (JsonIgnoreCondition.Always or JsonIgnoreCondition.WhenReading);

    internal string? NameUnder(JsonNamingPolicy? policy) => jsonName ?? (policy is null ? name : policy.ConvertName(name));
}

/// <summary>For generated code: how a member is written under one client's options.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JsonMemberName
{
    internal JsonMemberName(string declared, JsonEncodedText encoded, JsonIgnoreCondition ignore)
    {
        Declared = declared;
        Encoded = encoded;
        SkipsDefault = ignore == JsonIgnoreCondition.WhenWritingDefault;
        SkipsNull = SkipsDefault || ignore == JsonIgnoreCondition.WhenWritingNull;
    }

    /// <summary>Its name in C#.</summary>
    internal string Declared { get; }

    internal JsonEncodedText Encoded { get; }

    internal bool SkipsNull { get; }

    internal bool SkipsDefault { get; }
}

/// <summary>For generated code: the members of the object that is being read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct JsonMembers
{
    internal JsonMembers(MemberTable table, byte[]? discriminator)
    {
        Table = table;
        Discriminator = discriminator;
    }

    internal MemberTable Table { get; }

    /// <summary>Its name, if the object is polymorphic.</summary>
    internal byte[]? Discriminator { get; }

    /// <summary>Refuses an object that lacked a required member.</summary>
    public void Require(int index, bool wasRead)
    {
        if (!wasRead)
        {
            throw new JsonException($"JSON deserialization for type '{Table.Type}' was missing required properties including: '{Table.Names[index]}'.");
        }
    }
}
