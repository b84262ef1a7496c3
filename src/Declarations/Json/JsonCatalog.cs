using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>The mappers of one compilation's types. Each type is read once, however many clients use it.</summary>
/// <param name="compilation">The compilation.</param>
/// <param name="isFromGenerator">Tells the files that other generators wrote. Only an analyzer's compilation has any.</param>
internal sealed class JsonCatalog(Compilation compilation, Func<SyntaxTree, bool>? isFromGenerator = null)
{
    private const string Unknown = "is a type that Plait has no generated JSON for";

    private static readonly ConditionalWeakTable<Compilation, JsonCatalog> ByCompilation = new();

    private readonly ConcurrentDictionary<MappingKey, Mapping> _mappings = new();
    private readonly ConcurrentDictionary<MappingKey, ValueMapping> _values = new();
    private readonly ConcurrentDictionary<ITypeSymbol, ObjectContract> _contracts = new(SymbolEqualityComparer.Default);

    public Compilation Compilation => compilation;

    public Visibility Visibility { get; } = new(compilation, isFromGenerator);

    public static JsonCatalog Of(Compilation compilation) => ByCompilation.GetValue(compilation, static key => new JsonCatalog(key));

    /// <summary>Says how other mappers refer to this one. That does not depend on whether it can be generated.</summary>
    public ValueMapping ValueOf(MappingKey key) => _values.GetOrAdd(key with { IsWritten = false }, Refer);

    public Mapping MappingOf(MappingKey key) => _mappings.GetOrAdd(key, Read);

    public ObjectContract ContractOf(INamedTypeSymbol model) => _contracts.GetOrAdd(model, _ => new ObjectContract(model));

    public Mapping Compose(MappingKey key, string expression, params IEnumerable<MappingKey> parts) => new()
    {
        Model = new ComposedMapperModel(MapperNames.Of(key), ValueOf(key).Type, expression),
        Parts = [.. parts.Select(part => (part, (ISymbol?)null))],
    };

    private ValueMapping Refer(MappingKey key)
    {
        var value = new ValueMapping(key.Type.ToPlainSource(), MapperNames.InstanceOf(MapperNames.Of(key)));

        if (key.Converter is not null)
        {
            return value;
        }

        // Under some options, more than null is null to an enum.
        return key.Type.ArgumentOf("System", "Nullable") is { TypeKind: not TypeKind.Enum } inner
            ? value with { DirectRead = $"json.IsNull ? default({value.Type}) : {ValueOf(key.For(inner)).Read}" }
            : Scalars.Refer(key.Type, value);
    }

    private Mapping Read(MappingKey key)
    {
        var type = key.Type;

        if (Visibility.FindProblem(type) is { } problem)
        {
            return Mapping.Refused(problem);
        }

        if (key.Converter is not null || type.TypeKind == TypeKind.Enum || ConverterMappings.AttributeOf(type) is not null)
        {
            return key.IsOwnMembers ? Mapping.Refused("is a derived type with a converter of its own") : ConverterMappings.Read(this, key);
        }

        if (type.ArgumentOf("System", "Nullable") is { } inner)
        {
            // The serializer takes no quoted numbers in this one list.
            return !key.IsWritten && inner.ArgumentOf("System.Collections.Immutable", "ImmutableArray") is { } item && Scalars.IsNumber(item.WithoutNullable())
                ? Mapping.Refused(Unknown)
                : Compose(key, $"{MapperNames.Mappers}.Nullable({ValueOf(key.For(inner)).Mapper})", key.For(inner));
        }

        var known = Scalars.Read(this, key) ?? CollectionMappings.Read(this, key);

        if (known is not null)
        {
            return key.IsOwnMembers ? Mapping.Refused("is a derived type that is not written as an object") : known;
        }

        if (type is not INamedTypeSymbol { TypeKind: not TypeKind.Delegate, IsRefLikeType: false } model || IsOfThePlatform(model))
        {
            return Mapping.Refused(Unknown);
        }

        if (!key.IsOwnMembers && PolymorphicMappings.Apply(model))
        {
            return PolymorphicMappings.Read(this, key);
        }

        return ObjectMappings.Read(this, key, ContractOf(model));
    }

    /// <summary>The serializer has rules of its own for many of these, and may gain more.</summary>
    private static bool IsOfThePlatform(INamedTypeSymbol type) =>
        type.Is("System", "EventArgs") || ObjectContract.Lineage(type).Any(ancestor => ancestor.IsPlatformType() && !ObjectContract.IsPair(ancestor));
}
