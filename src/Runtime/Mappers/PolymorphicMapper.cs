using System.ComponentModel;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Mappers;

namespace Plait.CompilerServices;

/// <summary>For generated code: maps a type that has <see cref="JsonDerivedTypeAttribute"/>.</summary>
/// <typeparam name="T">The base type.</typeparam>
/// <param name="discriminator">The name of the member that tells the types apart.</param>
/// <param name="own">The mapper of the base type's own members, unless it is an interface.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PolymorphicMapper<T>(string discriminator, ObjectMapper<T>? own) : JsonMapper<T>
    where T : class
{
    private readonly byte[] _discriminator = Encoding.UTF8.GetBytes(discriminator);
    private readonly List<Case> _cases = [];
    private bool _hasDiscriminators;

    /// <summary>Whether an object with an unknown discriminator is read as the base type.</summary>
    public bool IgnoresUnknownDiscriminators { get; init; }

    /// <summary>How a value of a type that is not listed is written.</summary>
    public JsonUnknownDerivedTypeHandling UnknownTypes { get; init; }

    /// <summary>Lists a derived type.</summary>
    /// <param name="mapper">The mapper of its members.</param>
    /// <param name="id">Its discriminator: a string, an int or none.</param>
    public PolymorphicMapper<T> With<TDerived>(ObjectMapper<TDerived> mapper, object? id = null)
        where TDerived : T
    {
        _cases.Add(new Case<TDerived>(mapper, id));
        _hasDiscriminators |= id is not null;
        return this;
    }

    /// <inheritdoc/>
    public override T Read(ref JsonInput json)
    {
        if (json.Reader.TokenType != JsonTokenType.StartObject)
        {
            return json.NullOrMismatch<T>();
        }

        if (_hasDiscriminators && ReadDiscriminator(ref json) is { } derived)
        {
            return derived.ReadRest(ref json, _discriminator);
        }

        return own is not null && !typeof(T).IsAbstract
            ? own.ReadRest(ref json, _hasDiscriminators ? _discriminator : null)
            : throw new NotSupportedException($"The JSON for the abstract type '{typeof(T)}' must start with a known type discriminator, '{discriminator}'.");
    }

    internal override void Write(JsonOutput json, T value)
    {
        if (value is null)
        {
            json.Writer.WriteNullValue();
            return;
        }

        if (CaseToWrite(value.GetType()) is not { } derived)
        {
            own!.Write(json, value);
            return;
        }

        json.StartObject();

        if (derived.Id is string name)
        {
            json.Writer.WriteString(_discriminator, name);
        }
        else if (derived.Id is int number)
        {
            json.Writer.WriteNumber(_discriminator, number);
        }

        derived.WriteRest(json, value);
    }

    internal override bool Keeps(T value, string name, MapperSettings settings) =>
        Find(value.GetType())?.Keeps(value, name, settings) ?? own!.Keeps(value, name, settings);

    /// <summary>Returns null if the object is of the base type. The input is left before the first member that is still to be read.</summary>
    private Case? ReadDiscriminator(ref JsonInput json)
    {
        var start = json.Reader.TokenStartIndex;
        var rest = json.Reader;
        var isFound = false;
        Case? derived = null;

        while (json.Reader.Read() && json.Reader.TokenType == JsonTokenType.PropertyName)
        {
            if (json.Settings.AllowsLateDiscriminator ? json.IsDiscriminator(_discriminator) : json.Reader.ValueTextEquals(_discriminator))
            {
                derived = isFound ? throw new JsonException("The type discriminator comes twice.") : ReadId(ref json.Reader);
                isFound = true;
                rest = json.Settings.AllowsLateDiscriminator ? rest : json.Reader;
            }
            else if (json.Settings.AllowsLateDiscriminator)
            {
                json.Skip();
            }
            else
            {
                break;
            }
        }

        if (isFound && derived is null && !IgnoresUnknownDiscriminators)
        {
            json.OpaqueStart = start;
            throw new JsonException($"The type discriminator is not one of those of '{typeof(T)}'.");
        }

        json.Reader = rest;
        return derived;
    }

    private Case? ReadId(ref Utf8JsonReader reader)
    {
        reader.Read();

        return reader.TokenType switch
        {
            JsonTokenType.String => FindByName(ref reader),
            JsonTokenType.Number => FindByNumber(reader.GetInt32()),
            _ => throw new JsonException("A type discriminator must be a string or a number."),
        };
    }

    private Case? FindByName(ref Utf8JsonReader reader)
    {
        foreach (var derived in _cases)
        {
            if (derived.Utf8Id is { } id && reader.ValueTextEquals(id))
            {
                return derived;
            }
        }

        // Text that is not valid is refused, even where an unknown name is not.
        reader.GetString();
        return null;
    }

    private Case? FindByNumber(int number) => _cases.Find(derived => derived.Id is int id && id == number);

    private Case? Find(Type type)
    {
        foreach (var derived in _cases)
        {
            if (derived.Type == type)
            {
                return derived;
            }
        }

        return null;
    }

    private Case? CaseToWrite(Type type)
    {
        var derived = Find(type);

        if (derived is not null || type == typeof(T) || UnknownTypes == JsonUnknownDerivedTypeHandling.FallBackToBaseType)
        {
            return derived ?? Find(typeof(T));
        }

        return UnknownTypes == JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor
            ? CaseToWrite(type.BaseType!)
            : throw new NotSupportedException($"Runtime type '{type}' is not supported by polymorphic type '{typeof(T)}'.");
    }

    private abstract class Case(Type type, object? id)
    {
        public Type Type => type;

        public object? Id { get; } = id;

        public byte[]? Utf8Id { get; } = id is string name ? Encoding.UTF8.GetBytes(name) : null;

        public abstract T ReadRest(ref JsonInput json, byte[] discriminator);

        public abstract void WriteRest(JsonOutput json, T value);

        public abstract bool Keeps(T value, string name, MapperSettings settings);
    }

    private sealed class Case<TDerived>(ObjectMapper<TDerived> mapper, object? id) : Case(typeof(TDerived), id)
        where TDerived : T
    {
        public override T ReadRest(ref JsonInput json, byte[] discriminator) => mapper.ReadRest(ref json, discriminator);

        public override void WriteRest(JsonOutput json, T value) => mapper.WriteRest(json, (TDerived)value);

        public override bool Keeps(T value, string name, MapperSettings settings) => mapper.Keeps((TDerived)value, name, settings);
    }
}
