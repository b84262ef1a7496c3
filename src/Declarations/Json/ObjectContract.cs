using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>A model's members and constructor, as System.Text.Json chooses them by reflection.</summary>
internal sealed class ObjectContract
{
    private readonly List<ContractMember> _members = [];
    private readonly List<ContractMember> _ignored = [];

    public ObjectContract(INamedTypeSymbol type)
    {
        Type = type;

        foreach (var declaring in Lineage(type))
        {
            var own = declaring.GetMembers().Where(member => !member.IsStatic).ToList();
            var properties = own.Where(member => member is IPropertySymbol { IsIndexer: false });

            foreach (var member in properties.Concat(own.OfType<IFieldSymbol>()).Select(symbol => new ContractMember(symbol)))
            {
                HasRequiredKeywords |= member.HasRequiredKeyword;
                Add(member);
            }
        }

        Extensions = _members.Find(member => member.IsExtensionData);
        Members = [.. _members.Where(member => member != Extensions).OrderBy(member => member.IsIgnored).ThenBy(member => member.Order)];
        Constructor = ChooseConstructor();
        Problem ??= FindProblem();
    }

    public INamedTypeSymbol Type { get; }

    /// <summary>In the order in which they are written, and then the ignored ones.</summary>
    public IReadOnlyList<ContractMember> Members { get; }

    public ContractMember? Extensions { get; }

    /// <summary>Null if there is none to use, which for a struct means its default value.</summary>
    public IMethodSymbol? Constructor { get; }

    /// <summary>Whether C# would not let code call a constructor without an initializer.</summary>
    public bool HasRequiredKeywords { get; }

    public bool HidesMembers { get; private set; }

    /// <summary>Whether it hides a member under the web defaults that other options might not.</summary>
    public bool NeedsWebNames { get; private set; }

    /// <summary>What keeps it from being mapped in either direction, as the rest of a sentence.</summary>
    public string? Problem { get; private set; }

    public bool SetsRequiredMembers => Constructor?.Attribute("System.Diagnostics.CodeAnalysis", "SetsRequiredMembersAttribute") is not null;

    /// <summary>The type and its base classes, without those that have no members.</summary>
    public static IEnumerable<INamedTypeSymbol> Lineage(INamedTypeSymbol? type)
    {
        for (; type is { SpecialType: not (SpecialType.System_Object or SpecialType.System_ValueType) } && !type.Is("System", "EventArgs"); type = type.BaseType)
        {
            yield return type;
        }
    }

    public static bool IsPair(ITypeSymbol type) => type.Is("System.Collections.Generic", "KeyValuePair", arity: 2);

    public static string ShortName(AttributeData attribute) => attribute.AttributeClass!.Name.Replace("Attribute", "");

    public bool IsRequired(ContractMember member) => member.HasRequiredAttribute || (member.HasRequiredKeyword && !SetsRequiredMembers);

    /// <summary>Returns null unless exactly one member has the parameter's name, in any case, and its type.</summary>
    public ContractMember? Bind(IParameterSymbol parameter) =>
        Members.Where(member => member.Symbol.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
            .Where(member => parameter.RefKind == RefKind.None && SymbolEqualityComparer.Default.Equals(member.Type, parameter.Type))
            .ToList() is [var only] ? only : null;

    private static bool Hides(ContractMember derived, ContractMember inherited) => derived.Symbol.Name == inherited.Symbol.Name;

    /// <summary>Those of a derived class come first.</summary>
    private void Add(ContractMember member)
    {
        var isOverriddenAndIgnored = member.IsVirtual
            && _ignored.Exists(ignored => ignored.IsVirtual && Hides(ignored, member) && SymbolEqualityComparer.Default.Equals(ignored.Type, member.Type));

        if (!member.IsCandidate || isOverriddenAndIgnored)
        {
            return;
        }

        HidesMembers |= _members.Exists(other => Hides(other, member));

        if (member.FindProblem() is { } problem)
        {
            Problem ??= $"has a member '{member.Symbol.Name}' {problem}";
        }

        var index = _members.FindIndex(other => other.WebName.Equals(member.WebName, StringComparison.OrdinalIgnoreCase));

        if (index < 0)
        {
            _members.Add(member);
        }
        else
        {
            Resolve(member, index);
        }

        if (member.IsIgnored)
        {
            _ignored.Add(member);
        }
    }

    private void Resolve(ContractMember member, int index)
    {
        var other = _members[index];
        NeedsWebNames |= !Hides(other, member) || other.JsonName != member.JsonName;

        if (other.IsIgnored)
        {
            _members[index] = member;
        }
        else if (!member.IsIgnored && !Hides(other, member) && !_ignored.Exists(ignored => Hides(ignored, member)))
        {
            Problem ??= $"has the members '{other.Symbol.Name}' and '{member.Symbol.Name}', whose JSON names are the same";
        }
    }

    private IMethodSymbol? ChooseConstructor()
    {
        var all = Type.InstanceConstructors.Where(constructor => constructor.IsReal()).ToList();
        var marked = all.FindAll(constructor => constructor.Attribute(JsonNames.Serialization, "JsonConstructorAttribute") is not null);
        var visible = all.FindAll(constructor => constructor.IsPublic());

        if (marked.Count > 1)
        {
            Problem ??= "has [JsonConstructor] on more than one constructor";
        }

        var isSoleUsed = visible.Count == 1 && (!Type.IsValueType || IsPair(Type));
        return marked.FirstOrDefault() ?? visible.Find(constructor => constructor.Parameters.IsEmpty) ?? (isSoleUsed ? visible[0] : null);
    }

    private string? FindProblem()
    {
        if (Type.JsonAttributes().FirstOrDefault(attribute => !PolymorphicMappings.IsAboutDerivedTypes(attribute)) is { } unknown)
        {
            return $"has [{ShortName(unknown)}]";
        }

        if (Type.AllInterfaces.FirstOrDefault(contract => VisibleParts.IsCallback(contract) || contract.Name == "IAsyncEnumerable") is { } callback)
        {
            return $"implements {callback.Name}";
        }

        if (Lineage(Type).Concat(Type.AllInterfaces).Any(type => type.HasUnresolvedPart()))
        {
            return "has a base class or an interface that is not known when clients are generated";
        }

        if (_members.Count(member => member.IsExtensionData) > 1)
        {
            return "has [JsonExtensionData] on more than one member";
        }

        var unsettable = _members.Find(member => IsRequired(member) && (member.Ignore is "Always" or "WhenReading" || member.IsExtensionData || !member.CanSet));
        return unsettable is null ? null : $"has a required member '{unsettable.Symbol.Name}' that JSON cannot set";
    }
}
