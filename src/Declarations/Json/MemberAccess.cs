using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>
/// The code that gets and sets the members of the model <c>value</c>, and makes one. What C# forbids, such as setting an
/// init-only property only if the document has it, goes through an UnsafeAccessor.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="visibility">What code can name.</param>
/// <param name="prefix">Keeps the reader's accessors apart from the writer's.</param>
internal sealed class MemberAccess(INamedTypeSymbol model, Visibility visibility, string prefix)
{
    private readonly List<AccessorModel> _accessors = [];

    public EquatableArray<AccessorModel> Accessors => _accessors.ToEquatableArray();

    /// <summary>Whether an accessor would have to name a type that it cannot.</summary>
    public bool IsImpossible { get; private set; }

    private string Instance => model.IsValueType ? "ref value" : "value";

    public string Get(ContractMember member) => member.Symbol switch
    {
        IPropertySymbol { GetMethod: { } getter } when !visibility.CanUse(getter) =>
            $"{Declare("Get", member.Symbol, Method(getter), getter.OriginalDefinition.ReturnType.ToPlainSource(), Receiver(getter))}({Instance})",
        IFieldSymbol field when !visibility.CanUse(field) => Field(field),
        _ => Direct(member.Symbol),
    };

    public Setter Set(ContractMember member)
    {
        if (member.Symbol is IPropertySymbol { SetMethod: { } setter } && (setter.IsInitOnly || !visibility.CanUse(setter)))
        {
            var parameters = $"{Receiver(setter)}, {setter.OriginalDefinition.Parameters[0].Type.ToPlainSource()} value";
            return new Setter($"{Declare("Set", member.Symbol, Method(setter), "void", parameters)}({Instance}, ", ")");
        }

        return new Setter($"{(member.Symbol is IFieldSymbol field && !visibility.CanUse(field) ? Field(field) : Direct(member.Symbol))} = ");
    }

    public string Create(ObjectContract contract, IEnumerable<string> arguments)
    {
        var list = string.Join(", ", arguments);

        if (contract.Constructor is not { } constructor)
        {
            return $"default({model.ToPlainSource()})";
        }

        // The compiler cannot choose among overloads of which one names a type that it does not know.
        var canChoose = !model.InstanceConstructors.SelectMany(overload => overload.Parameters).Any(parameter => parameter.Type.HasUnresolvedPart());

        if (canChoose && visibility.CanUse(constructor) && (!contract.HasRequiredKeywords || contract.SetsRequiredMembers))
        {
            return $"new {model.ToPlainSource()}({list})";
        }

        var parameters = constructor.OriginalDefinition.Parameters.Select(parameter => $"{parameter.Type.ToPlainSource()} {parameter.ToIdentifier()}");
        return $"{Declare("Create", constructor, "Constructor", model.OriginalDefinition.ToPlainSource(), string.Join(", ", parameters))}({list})";
    }

    private static string Method(IMethodSymbol accessor) => $"Method, Name = {accessor.MetadataName.ToLiteral()}";

    private static string Receiver(ISymbol member) =>
        $"{(member.ContainingType.IsValueType ? "ref " : "")}{member.ContainingType.OriginalDefinition.ToPlainSource()} model";

    /// <summary>A member of a base class may be hidden by one of the same name.</summary>
    private string Direct(ISymbol member)
    {
        var isHidden = ObjectContract.Lineage(model)
            .TakeWhile(type => !SymbolEqualityComparer.Default.Equals(type, member.ContainingType))
            .Any(type => !type.GetMembers(member.Name).IsEmpty);

        return $"{(isHidden ? $"(({member.ContainingType.ToPlainSource()})value)" : "value")}.{member.ToIdentifier()}";
    }

    private string Field(IFieldSymbol field) =>
        $"{Declare("Field", field, $"Field, Name = {field.MetadataName.ToLiteral()}", $"ref {field.OriginalDefinition.Type.ToPlainSource()}", Receiver(field))}({Instance})";

    /// <summary>Gives the expression that is called.</summary>
    private string Declare(string verb, ISymbol member, string target, string returnType, string parameters)
    {
        var owner = member.ContainingType;
        var typeParameters = Visibility.AllArguments(owner.OriginalDefinition).OfType<ITypeParameterSymbol>().ToList();
        IsImpossible |= typeParameters.Select(parameter => parameter.Name).Distinct().Count() < typeParameters.Count;

        var name = member is IMethodSymbol ? verb : $"{prefix}{verb}{member.Name}";
        name += _accessors.Exists(other => other.Name == name) ? $"_{_accessors.Count}" : "";
        _accessors.Add(new AccessorModel(name, GenericClauses.Of(typeParameters), target, returnType, parameters));

        return typeParameters.Count == 0 ? name : $"{name}<{string.Join(", ", Visibility.AllArguments(owner).Select(MapperNames.ToPlainSource))}>.Invoke";
    }
}
