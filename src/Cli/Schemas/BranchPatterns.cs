namespace Plait.Cli;

/// <summary>Finds the least that tells the branches of a union apart.</summary>
internal sealed class BranchPatterns(TypeCatalog types, UnionDeclaration union)
{
    public void Describe()
    {
        Describe(Models(branch => branch.Type));
        Describe(Models(branch => (branch.Type as ListType)?.Item));

        var texts = union.Branches.FindAll(branch => branch.Type.IsText && branch.Type is not ScalarType { IsInteger: true } and not ScalarType { Name: "bool" or "double" or "decimal" });

        foreach (var branch in texts.Where(_ => texts.Count > 1))
        {
            branch.Values.AddRange((branch.Type.Declared as EnumDeclaration)?.Values.Select(value => value.Text) ?? []);
        }
    }

    private static List<string>? ValuesOf(ModelDeclaration model, Member member) => member switch
    {
        _ when model.Presets.TryGetValue(member.WireName, out var preset) => [preset.Text],
        { Constant: { } constant } => [constant.Text],
        { Type.Declared: EnumDeclaration { IsOpenEnded: false } values } => [.. values.Values.Select(value => value.Text)],
        _ => null,
    };

    private static bool AreDisjoint(IEnumerable<List<string>> values) => values.SelectMany(some => some).CountBy(value => value).All(count => count.Value == 1);

    private List<(Branch Branch, ModelDeclaration Model)> Models(Func<Branch, ApiType?> typeOf) =>
        [.. union.Branches.Where(branch => typeOf(branch)?.Declared is ModelDeclaration).Select(branch => (branch, (ModelDeclaration)typeOf(branch)!.Declared!))];

    private void Describe(List<(Branch Branch, ModelDeclaration Model)> branches)
    {
        foreach (var (branch, model) in branches.Where(entry => entry.Branch.Type is NamedType))
        {
            FindDiscriminator(model)?.Apply(branch, model);
        }

        var members = branches.SelectMany(entry => entry.Model.AllMembers.Select(member => (entry.Branch, entry.Model, Member: member))).ToLookup(use => use.Member.WireName);

        foreach (var uses in members)
        {
            var values = uses.Select(use => ValuesOf(use.Model, use.Member)).ToList();
            var isTag = values.Count > 1 && !values.Contains(null) && AreDisjoint(values!);

            foreach (var (use, allowed) in uses.Zip(values).Where(pair => pair.Second is not null && (isTag || pair.First.Member.Constant is not null)))
            {
                use.Branch.Tags.TryAdd(uses.Key, allowed!);
            }
        }

        if (FindDecisiveTag(branches) is { } decisive)
        {
            branches.ForEach(entry => entry.Branch.Tags.Keys.Where(name => name != decisive).ToList().ForEach(name => entry.Branch.Tags.Remove(name)));
        }
        else if (branches is [var only] && !union.Branches.Exists(branch => branch.Type is MapType))
        {
            only.Branch.Tags.Clear();
        }
        else
        {
            AddMembers(members, branches.Count);
        }
    }

    private static void AddMembers(ILookup<string, (Branch Branch, ModelDeclaration Model, Member Member)> members, int branchCount)
    {
        foreach (var uses in members)
        {
            var haveOneType = uses.DistinctBy(use => use.Member.Type.NotNull).Count() == 1;
            var isCommon = branchCount > 1 && uses.Count() == branchCount && uses.DistinctBy(use => use.Member.IsRequired).Count() == 1;

            foreach (var (branch, _, member) in uses)
            {
                var isTag = branch.Tags.ContainsKey(member.WireName);

                if (!isCommon && (member.IsRequired || !isTag))
                {
                    (member.IsRequired ? branch.Required : branch.Allowed).Add(member.WireName);
                }

                if (!haveOneType && !isTag && !member.Type.Is(ScalarType.Json))
                {
                    branch.Typed.Add(member);
                }
            }
        }
    }

    /// <summary>A tag that every branch must have, and no two have alike.</summary>
    private static string? FindDecisiveTag(List<(Branch Branch, ModelDeclaration Model)> branches) => branches.FirstOrDefault().Branch?.Tags.Keys.FirstOrDefault(name =>
        branches.TrueForAll(entry => entry.Branch.Tags.ContainsKey(name) && entry.Model.Find(name) is null or { IsRequired: true })
        && AreDisjoint(branches.Select(entry => entry.Branch.Tags[name])));

    /// <summary>That of the innermost choice that has the model as an alternative.</summary>
    private Discriminator? FindDiscriminator(ModelDeclaration model) =>
        union.Discriminated.FindLast(choice => types.Schemas.Alternatives(choice).Exists(alternative => types.Schemas.CoreOf(alternative) == model.Schema)) is { } found
            ? Discriminator.Of(found, types.Schemas)
            : null;
}
