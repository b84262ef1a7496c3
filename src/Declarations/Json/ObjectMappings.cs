using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Reads a model's contract into the reader or the writer that is generated for it.</summary>
internal sealed class ObjectMappings
{
    private const string Generic = "System.Collections.Generic";

    private readonly JsonCatalog _catalog;
    private readonly MappingKey _key;
    private readonly ObjectContract _contract;
    private readonly MemberAccess _access;
    private readonly Dictionary<ContractMember, IParameterSymbol> _parameters = [];
    private readonly List<(MappingKey, ISymbol?)> _parts = [];

    private ObjectMappings(JsonCatalog catalog, MappingKey key, ObjectContract contract)
    {
        _catalog = catalog;
        _key = key;
        _contract = contract;
        _access = new MemberAccess(contract.Type, catalog.Visibility, key.IsWritten ? "Write" : "");

        foreach (var parameter in contract.Constructor?.Parameters ?? [])
        {
            if (contract.Bind(parameter) is { } member)
            {
                _parameters[member] = parameter;
            }
        }
    }

    public static Mapping Read(JsonCatalog catalog, MappingKey key, ObjectContract contract) => new ObjectMappings(catalog, key, contract).Read();

    private static ITypeSymbol? ExtensionValues(ITypeSymbol type) => type switch
    {
        INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_String }, var values] }
            when (type.Is(Generic, "Dictionary", arity: 2) || type.Is(Generic, "IDictionary", arity: 2))
                && (values.SpecialType == SpecialType.System_Object || values.Is("System.Text.Json", "JsonElement")) => values,
        _ when type.Is("System.Text.Json.Nodes", "JsonObject") => type.BaseType,
        _ => null,
    };

    private Mapping Read()
    {
        if ((_contract.Problem ?? FindProblem() ?? (_key.IsWritten ? null : FindReadingProblem())) is { } problem)
        {
            return Mapping.Refused(problem);
        }

        var model = new ObjectMapperModel(MapperNames.Of(_key), _catalog.ValueOf(_key).Type, ReadShape())
        {
            Reader = _key.IsWritten || _contract.Type.IsAbstract ? null : ReadReader(),
            Writer = _key.IsWritten ? ReadWriter() : null,
        };

        return _access.IsImpossible ? Mapping.Refused("is nested in a type with a type parameter of the same name") : new Mapping
        {
            Model = model,
            Parts = _parts,
            DiffersInContext = _access.Accessors.Count > 0 || _contract.HasRequiredKeywords || _contract.HidesMembers || _contract.Extensions is not null,
        };
    }

    private string? FindProblem()
    {
        if (_contract.Type.IsAbstract && !_key.IsOwnMembers)
        {
            return "is abstract or an interface, and has no [JsonDerivedType]";
        }

        if (_contract.Extensions is { } extensions && ExtensionValues(extensions.Type) is null)
        {
            return $"has extension data '{extensions.Symbol.Name}' that is no plain dictionary";
        }

        return null;
    }

    private string? FindReadingProblem()
    {
        if (_contract.Constructor is null && _contract.Type is { IsValueType: false, IsAbstract: false })
        {
            return "has no constructor that JSON can use; mark one with [JsonConstructor]";
        }

        var unbound = _contract.Constructor?.Parameters.FirstOrDefault(parameter =>
            !_parameters.Any(bound => SymbolEqualityComparer.Default.Equals(bound.Value, parameter) && bound.Key.Ignore != "WhenReading")
            || (parameter.HasExplicitDefaultValue && parameter.ExplicitDefaultValue is DateTime));

        if (unbound is not null && !_contract.Type.IsAbstract)
        {
            return $"has a constructor whose parameter '{unbound.Name}' matches no property by name and type";
        }

        var hidden = _contract.Members.Append(_contract.Extensions).FirstOrDefault(member =>
            member is { IsIncluded: true, IsIgnored: false, Symbol: IPropertySymbol { SetMethod: null } }
            && !_parameters.ContainsKey(member)
            && _catalog.Visibility.IsForeign(member.Symbol.ContainingType));

        return hidden is null ? null : $"has a member '{hidden.Symbol.Name}' with [JsonInclude], whose setter its assembly does not show";
    }

    private bool IsRead(ContractMember member) => member.Ignore is not ("Always" or "WhenReading") && (member.CanSet || _parameters.ContainsKey(member));

    private ObjectShapeModel ReadShape() => new(
        _contract.Members.Select(member => new MemberShapeModel(member.Symbol.Name, member.JsonName, member.Ignore, !member.IsIgnored && !IsRead(member))).ToEquatableArray(),
        HasExtensions: _contract.Extensions is { CanSet: true },
        _contract.NeedsWebNames,
        ObjectContract.Lineage(_contract.Type).Where(_catalog.Visibility.MayHaveUnseenParts).Select(type => (type.ToPlainSource(), VisibleParts.Count(type))).ToEquatableArray());

    private ValueMapping Use(ContractMember member)
    {
        var key = new MappingKey(member.Type, _key.IsWritten, member.Converter);
        var value = _catalog.ValueOf(key);
        _parts.Add((key, member.Symbol));
        return value;
    }

    private ObjectReaderModel ReadReader()
    {
        var members = _contract.Members.Select((member, index) => IsRead(member) ? ReadMember(member, index) : null).ToList();
        var extensions = _contract.Extensions is { CanSet: true } bag ? ReadExtensions(bag) : null;

        // A parameter whose property is ignored gets its default.
        var arguments = _parameters.OrderBy(bound => bound.Value.Ordinal).Select(bound =>
            members[_contract.Members.ToList().IndexOf(bound.Key)]?.Local ?? $"({bound.Value.Type.ToPlainSource()})({DefaultOf(bound.Value)})");

        var creation = _access.Create(_contract, arguments);
        return new ObjectReaderModel(creation, members.OfType<MemberReaderModel>().ToEquatableArray(), extensions, _access.Accessors);
    }

    private static string DefaultOf(IParameterSymbol parameter) =>
        parameter is { HasExplicitDefaultValue: true, ExplicitDefaultValue: not null } ? DefaultValues.Of(parameter) : "default";

    private MemberReaderModel ReadMember(ContractMember member, int index)
    {
        var local = $"{char.ToLowerInvariant(member.Symbol.Name[0])}{member.Symbol.Name.Substring(1)}_{index}";
        var reader = new MemberReaderModel(index, local, Use(member)) { IsRequired = _contract.IsRequired(member) };

        return _parameters.TryGetValue(member, out var parameter)
            ? reader with { Default = DefaultOf(parameter) }
            : reader with { Setter = _access.Set(member), HasSetterLogic = member.HasSetterLogic };
    }

    private ObjectWriterModel ReadWriter()
    {
        var members = _contract.Members
            .Select((member, index) => (Member: member, Index: index))
            .Where(entry => entry.Member is { CanGet: true, Ignore: not ("Always" or "WhenWriting") })
            .Select(entry => (entry.Index, _access.Get(entry.Member), Use(entry.Member)))
            .ToEquatableArray();

        var extensions = _contract.Extensions is { } bag ? ReadExtensions(bag) : null;
        return new ObjectWriterModel(members, extensions, _access.Accessors);
    }

    private ExtensionsModel ReadExtensions(ContractMember bag)
    {
        var values = ExtensionValues(bag.Type)!;
        var mapping = _catalog.ValueOf(_key.For(values));

        // What was read into objects is written back as it is, so that needs no warning.
        _parts.Add((new MappingKey(values, _key.IsWritten && values.SpecialType != SpecialType.System_Object), bag.Symbol));

        var creation = bag.Type.Name == "JsonObject" ? "json.CreateJsonObject()" : $"new {MapperNames.Collections}.Dictionary<string, {mapping.Type}>()";
        return new ExtensionsModel(bag.Symbol.Name, _access.Get(bag), _key.IsWritten ? null : _access.Set(bag), creation, mapping.Mapper);
    }
}
