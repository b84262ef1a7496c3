using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>
/// A JSON object with typed properties. It writes what was read or set, and nothing else: unknown members stay, and an absent
/// member is not a null one. Many threads may read one model, while none changes it.
/// </summary>
public abstract class OpenModel : OpenValue
{
    private static readonly object Removed = new();

    private JsonElement _json;

    /// <summary>What was set, and what was read into an object that its reader can change.</summary>
    private OrderedDictionary<string, object?>? _values;

    /// <summary>Creates a model with no members.</summary>
    protected OpenModel()
    {
    }

    /// <summary>Whether the JSON has a member, even one that is null.</summary>
    /// <param name="name">Its name in the JSON.</param>
    /// <returns>False if it is absent.</returns>
    public bool HasMember(string name) => TryFind(name, out var value) ? value != Removed : TryFindRead(name, out _);

    /// <summary>Lists the members that the JSON has, also those with no property.</summary>
    /// <returns>Their names.</returns>
    public IReadOnlyList<string> GetMemberNames()
    {
        var read = _json.ValueKind == JsonValueKind.Object ? _json.EnumerateObject().Select(member => member.Name) : [];
        return [.. read.Union(CopyValues()?.Keys.AsEnumerable() ?? []).Where(HasMember)];
    }

    /// <summary>Makes a member absent.</summary>
    /// <param name="name">Its name in the JSON.</param>
    public void RemoveMember(string name) => Set(name, Removed);

    /// <summary>Gives a member, also one that has no property.</summary>
    /// <typeparam name="T">A scalar, <see cref="JsonElement"/> or an <see cref="OpenValue"/>.</typeparam>
    /// <param name="name">Its name in the JSON.</param>
    /// <returns>Its value, or the default one if it is null or absent.</returns>
    /// <exception cref="JsonException">The member is of another type.</exception>
    public T Get<[DynamicallyAccessedMembers(OpenType.Constructors)] T>(string name) => Get(name, OpenType.Of<T>());

    /// <summary>Gives a member that is a list or dictionary.</summary>
    /// <typeparam name="T">Its type.</typeparam>
    /// <param name="name">Its name in the JSON.</param>
    /// <param name="type">Says how to read it.</param>
    /// <returns>Its value, or the default one if it is null or absent.</returns>
    /// <exception cref="JsonException">The member is of another type.</exception>
    public T Get<T>(string name, OpenType<T> type)
    {
        ArgumentNullException.ThrowIfNull(type);

        if (TryFind(name, out var known))
        {
            return known switch
            {
                _ when known is null || known == Removed => default!,
                T same => same,
                _ => Read(name, OpenWriter.ToJson(known), type),
            };
        }

        if (!TryFindRead(name, out var json))
        {
            return default!;
        }

        var value = Read(name, json, type);
        return value is not null && type.Reader.GivesMutable ? Keep(name, value, type.Reader) : value;
    }

    /// <summary>Sets a member, also one that has no property. Null is sent as null.</summary>
    /// <param name="name">Its name in the JSON.</param>
    /// <param name="value">A scalar, raw JSON, an <see cref="OpenValue"/>, or a list or dictionary of those.</param>
    public void Set(string name, object? value)
    {
        ArgumentNullException.ThrowIfNull(name);
        _values ??= [];
        _values[name] = value;
    }

    internal void Unshare() => _values = _values is null ? null : new(_values);

    internal override OpenValue Load(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw ValueReader.Mismatch(json, GetType().Name);
        }

        var subtypes = OpenBranch.CachedFor(this, static model => [.. model.Subtypes().Where(branch => branch.Type.IsSubclassOf(model.GetType()))]);

        if (OpenBranch.Choose(subtypes, json, depth: 0).Branch is { } subtype)
        {
            return (OpenValue)subtype.Reader.Read(json)!;
        }

        _json = json;
        return this;
    }

    internal override int? Fit(JsonElement json, int depth) => json.ValueKind == JsonValueKind.Object ? Fits.Plain : null;

    internal override void WriteTo(Utf8JsonWriter writer)
    {
        var values = CopyValues();
        writer.WriteStartObject();

        if (_json.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in _json.EnumerateObject())
            {
                if (values is not null && values.TryGetValue(member.Name, out var value))
                {
                    WriteMember(writer, member.Name, value is Kept kept && TryFindRead(member.Name, out var read) ? kept.Reader.ToWrite(kept.Value, read) : value);
                    values[member.Name] = Removed;
                }
                else
                {
                    member.WriteTo(writer);
                }
            }
        }

        foreach (var (name, value) in values ?? [])
        {
            WriteMember(writer, name, value);
        }

        writer.WriteEndObject();
    }

    /// <summary>Sets a member that cannot be null, so that null makes it absent.</summary>
    /// <param name="name">Its name in the JSON.</param>
    /// <param name="value">Its value.</param>
    protected void SetOrRemove(string name, object? value) => Set(name, value ?? Removed);

    /// <summary>Lists the types that derive from this one, each with the tag that selects it.</summary>
    /// <returns>The same for each instance.</returns>
    protected virtual OpenBranch[] Subtypes() => [];

    private static void WriteMember(Utf8JsonWriter writer, string name, object? value)
    {
        if (value != Removed)
        {
            writer.WritePropertyName(name);
            OpenWriter.Write(writer, value);
        }
    }

    private T Read<T>(string name, JsonElement json, OpenType<T> type)
    {
        try
        {
            return type.Read(json);
        }
        catch (JsonException error)
        {
            throw new JsonException($"The member '{name}' of {GetType().Name} cannot be read. {error.Message}", error);
        }
    }

    private bool TryFindRead(string name, out JsonElement json)
    {
        json = default;
        return _json.ValueKind == JsonValueKind.Object && _json.TryGetProperty(name, out json);
    }

    private bool TryFind(string name, out object? value)
    {
        ArgumentNullException.ThrowIfNull(name);
        value = null;

        if (_values is not { } values)
        {
            return false;
        }

        lock (values)
        {
            var isFound = values.TryGetValue(name, out value);
            value = value is Kept kept ? kept.Value : value;
            return isFound;
        }
    }

    /// <summary>Every reader gets the same object, so that a change to it is a change to this model.</summary>
    private T Keep<T>(string name, T value, ValueReader reader)
    {
        var values = LazyInitializer.EnsureInitialized(ref _values, static () => []);

        lock (values)
        {
            return !values.TryAdd(name, new Kept(value!, reader)) && values[name] is Kept { Value: T earlier } ? earlier : value;
        }
    }

    private OrderedDictionary<string, object?>? CopyValues()
    {
        if (_values is not { } values)
        {
            return null;
        }

        lock (values)
        {
            return new(values);
        }
    }

    private sealed record Kept(object Value, ValueReader Reader);
}
