namespace Plait.Cli;

/// <summary>Reads a choice of schemas as the simplest type that holds them all, and as a union if there is none.</summary>
internal sealed class UnionReader(TypeCatalog types)
{
    /// <summary>A union of more branches is called by its place, and not by them.</summary>
    private const int MostAnonymousBranches = 3;

    private const int LongestAnonymousName = 36;

    private readonly Dictionary<Declaration, int> _numbers = [];
    private readonly Dictionary<Node, List<Node>> _whole = [];
    private readonly Dictionary<Node, ILookup<Node, int>> _statuses = [];

    private SchemaReader Schemas => types.Schemas;

    /// <summary>With properties of its own beside its alternatives and no discriminator, an object is one model with the properties of them all.</summary>
    public bool IsChoice(Node core)
    {
        if (SchemaReader.ValuesOf(core).Count > 0)
        {
            return Schemas.JsonTypesOf(core).Count > 1;
        }

        var alternatives = AlternativesOf(core);

        if (alternatives.Count == 0)
        {
            return Schemas.JsonTypesOf(core).Count > 1;
        }

        if (core["discriminator"] is not null && alternatives.Exists(alternative => types.Objects.Extends(alternative, core)))
        {
            return false;
        }

        return core["discriminator"] is not null || !AddsToAlternatives(core);
    }

    /// <summary>Reads the schemas of an operation's successes. A status is null where it is a range.</summary>
    public ApiType ReadResponses(Node place, List<(int? Status, Node Schema)> responses)
    {
        var schemas = responses.Select(response => response.Schema).DistinctBy(Schemas.CoreOf).ToList();

        if (schemas is [var only])
        {
            return types.TypeOf(only);
        }

        var statuses = responses
            .Where(response => response.Status is not null)
            .SelectMany(response => Flatten(Schemas.CoreOf(response.Schema), []), (response, leaf) => (leaf.Schema, Status: response.Status!.Value))
            .ToLookup(entry => entry.Schema, entry => entry.Status);

        var choice = Node.Combine("anyOf", schemas, place);
        _statuses[choice] = statuses;
        return types.TypeOf(choice);
    }

    public ApiType Read(Node core)
    {
        var choices = new List<Node>();
        var leaves = Flatten(core, choices).Distinct().ToList();
        var isOpen = choices.Exists(SchemaReader.HasOpenAlternative) || leaves.Exists(leaf => leaf.Type is null);
        var isNullable = choices.Concat(leaves.Select(leaf => leaf.Schema)).Any(Schemas.AllowsNull);
        var groups = Group(leaves.FindAll(leaf => leaf.Type is not null));

        if (groups.Count == 0)
        {
            return types.Untyped(core, "no alternative has a type").OrNull(isNullable);
        }

        if (!isOpen && FindSharedBase(core, leaves) is { } shared)
        {
            leaves.ForEach(leaf => types.TypeOf(leaf));
            return types.TypeOf(shared).OrNull(isNullable);
        }

        if (groups is [var only] && !isOpen)
        {
            return TypeOf(core, only, isAlone: true).OrNull(isNullable);
        }

        // An inline union can hold itself too, by a pointer.
        var union = new UnionDeclaration(core) { Remarks = Schemas.NameOf(core) is null ? Remarks.None : Schemas.RemarksOf(core) };
        types.Foretell(core, new NamedType(union));

        union.Discriminated.AddRange(choices.Where(choice => choice["discriminator"] is not null));
        union.Branches.AddRange(BranchesOf(core, groups));
        return Settle(union, isOpen).OrNull(isNullable);
    }

    /// <summary>The texts of a choice are one enumeration, unless none names its values. So are its whole numbers.</summary>
    private static List<List<Alternative>> Group(List<Alternative> leaves)
    {
        var hasFractions = leaves.Exists(leaf => leaf.Type == "number");

        return [.. leaves.Select(leaf => hasFractions && leaf.Type == "integer" ? leaf with { Type = "number" } : leaf).GroupBy(KeyOf).Select(group => group.ToList())];

        object KeyOf(Alternative leaf) => leaf.Type switch
        {
            "object" or "array" => leaf,
            "string" when SchemaReader.ValuesOf(leaf.Schema).Count == 0 => TypeCatalog.ScalarOf(leaf).Name,
            _ => leaf.Type!,
        };
    }

    /// <summary>Some converters to Swagger 2.0, which has no choices, write one as <c>items</c> with no type beside them.</summary>
    private List<Node> AlternativesOf(Node core) =>
        core["type"] is null && core["items"] is { } items && (items.IsMap ? Schemas.Alternatives(items) : [.. items.Items.Where(SchemaReader.IsTyped)]) is [_, ..] choices
            ? choices
            : Schemas.Alternatives(core);

    private bool AddsToAlternatives(Node core)
    {
        var common = types.Objects.CommonOf(core).Properties.Keys;

        return common.Count == 0
            ? Schemas.PartsOf(core).Any(part => types.Objects.Of(part).Properties.Count > 0)
            : !AlternativesOf(core).TrueForAll(alternative => types.Objects.Extends(alternative, core) || common.All(types.Objects.Of(alternative).Properties.ContainsKey));
    }

    /// <summary>Each with what the choice itself says of all of them.</summary>
    private List<Node> WholeAlternativesOf(Node core)
    {
        if (!_whole.TryGetValue(core, out var whole))
        {
            var common = AddsToAlternatives(core) ? core.Only("properties", "required", "allOf") : null;
            _whole[core] = whole = AlternativesOf(core).ConvertAll(alternative => common is null ? alternative : types.Objects.Combine("allOf", [common, alternative]));
        }

        return whole;
    }

    /// <summary>The base of all alternatives, if its discriminator picks among them anyway.</summary>
    private Node? FindSharedBase(Node core, List<Alternative> leaves)
    {
        if (leaves.Count < 2 || core["discriminator"]?["mapping"] is not null || leaves.Exists(leaf => Schemas.NameOf(leaf.Schema) is null))
        {
            return null;
        }

        return leaves.SelectMany(leaf => Schemas.PartsOf(leaf.Schema).Select(Schemas.CoreOf)).FirstOrDefault(part =>
            part["discriminator"] is not null
            && Schemas.NameOf(part) is not null
            && !IsChoice(part)
            && leaves.TrueForAll(leaf => leaf.Schema == part || types.Objects.Extends(leaf.Schema, part)));
    }

    private IEnumerable<Alternative> Flatten(Node core, List<Node> choices)
    {
        if (!IsChoice(core))
        {
            return [new Alternative(core, Schemas.JsonTypesOf(core).FirstOrDefault())];
        }

        if (choices.Contains(core))
        {
            return [];
        }

        choices.Add(core);

        return WholeAlternativesOf(core) is [_, ..] alternatives && SchemaReader.ValuesOf(core).Count == 0
            ? [.. alternatives.SelectMany(alternative => Flatten(Schemas.CoreOf(alternative), choices))]
            : Schemas.JsonTypesOf(core).Select(type => new Alternative(core, type));
    }

    private List<Branch> BranchesOf(Node core, List<List<Alternative>> groups)
    {
        var statuses = _statuses.GetValueOrDefault(core);
        var typed = groups.ConvertAll(group => (Type: TypeOf(core, group, isAlone: false).NotNull, Leaves: group));
        var branches = new List<Branch>();

        foreach (var twins in typed.GroupBy(group => Signature(group.Type)))
        {
            var branch = new Branch(twins.First().Type);
            branch.Statuses.AddRange(twins.SelectMany(group => group.Leaves).SelectMany(leaf => statuses?[leaf.Schema] ?? []).Distinct().Order());
            branches.Add(branch);
        }

        return branches;
    }

    private ApiType TypeOf(Node core, List<Alternative> group, bool isAlone)
    {
        // Django adds the empty string to an enumeration by a choice, and any enumeration can hold that.
        var rest = group.FindAll(leaf => SchemaReader.ValuesOf(leaf.Schema) is not [{ Text: "" }]);
        var isNamedEnum = rest is [var one] && SchemaReader.ValuesOf(one.Schema).Count > 0 && Schemas.NameOf(one.Schema) is not null;

        if ((isNamedEnum ? rest : group) is [var only])
        {
            return types.TypeOf(only);
        }

        var place = isAlone ? core : types.Objects.Combine("anyOf", group.Select(leaf => leaf.Schema).Append(core));
        return EnumReader.Read(types, place, group);
    }

    /// <summary>As C# tells overloads apart, where a reference that may be null is no other type.</summary>
    private string Signature(ApiType type) => type switch
    {
        NamedType { Declaration: var named } => $"#{(_numbers.TryAdd(named, _numbers.Count) ? _numbers.Count - 1 : _numbers[named])}",
        CollectionType collection => $"{collection.GetType().Name}<{Signature(collection.Item)}>",
        _ => ((ScalarType)type).Name,
    };

    /// <summary>A branch with no name of its own is called after its union, which therefore cannot be called after it.</summary>
    private int LengthOfName(Declaration? branch) =>
        branch is null or EnumDeclaration { Values: [{ Text: "" }] } ? 0 : Schemas.NameOf(branch.Schema)?.Length ?? LongestAnonymousName + 1;

    private ApiType Settle(UnionDeclaration union, bool isOpen)
    {
        var holdsItself = union.Branches.Exists(branch => branch.Type.Innermost.Declared is UnionDeclaration inner && !types.Declarations.Contains(inner));

        if (union.Branches is [var only] && !isOpen && !holdsItself)
        {
            return only.Type;
        }

        union.IsAnonymous = Schemas.NameOf(union.Schema) is null
            && !holdsItself
            && union.Discriminated.Count == 0
            && union.Branches.Count is > 1 and <= MostAnonymousBranches
            && union.Branches.Sum(branch => LengthOfName(branch.Type.Innermost.Declared)) <= LongestAnonymousName;

        var structure = union.Branches.Select(branch => $"{Signature(branch.Type)} {string.Join(',', branch.Statuses)}");
        return types.DeclareOnce(union.IsAnonymous ? string.Join('|', structure) : null, () => union);
    }
}
