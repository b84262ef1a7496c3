namespace Plait.Cli;

/// <summary>Finds the least that tells branches apart: those of a union, or the types that they give one member.</summary>
/// <param name="branches">The branches.</param>
/// <param name="depth">How many members lead to them.</param>
internal sealed class BranchPatterns(List<Branch> branches, int depth = 0)
{
    private const int MaxDepth = 2;

    public void Describe()
    {
        Describe(Models(type => type));
        Describe(Models(type => (type as ListType)?.Item));
        Describe(Models(type => (type as MapType)?.Item));

        var texts = branches.FindAll(branch =>
            branch.Type is { IsText: true } and not ScalarType { IsInteger: true } and not ScalarType { Name: "bool" or "double" or "decimal" });

        foreach (var branch in texts.Where(_ => texts.Count > 1))
        {
            branch.Values.AddRange((branch.Type.Declared as EnumDeclaration)?.Values.Select(value => value.Text) ?? []);
        }
    }

    private static List<string>? ValuesOf(Use use) => use.Member switch
    {
        _ when use.Model.Presets.TryGetValue(use.Member.WireName, out var preset) => [preset.Text],
        { Constant: { } constant } => [constant.Text],
        { Type.Declared: EnumDeclaration { IsOpenEnded: false } values } => [.. values.Values.Select(value => value.Text)],
        _ => null,
    };

    private static bool AreDisjoint(IEnumerable<List<string>> values) => values.SelectMany(some => some).CountBy(value => value).All(count => count.Value == 1);

    private static void AddTags(List<Use> uses)
    {
        var values = uses.ConvertAll(ValuesOf);
        var isTag = values.Count > 1 && !values.Contains(null) && AreDisjoint(values!);

        foreach (var (use, allowed) in uses.Zip(values).Where(pair => pair.Second is not null && (isTag || pair.First.Member.Constant is not null)))
        {
            use.Branch.Tags.TryAdd(use.Member.WireName, allowed!);
        }
    }

    /// <summary>A tag that every branch must have, and no two have alike.</summary>
    private static string? FindDecisiveTag(List<(Branch Branch, ModelDeclaration Model)> models) => models[0].Branch.Tags.Keys.FirstOrDefault(name =>
        models.TrueForAll(entry => entry.Branch.Tags.ContainsKey(name) && entry.Model.Find(name) is null or { IsRequired: true })
        && AreDisjoint(models.Select(entry => entry.Branch.Tags[name])));

    private static void AddPresence(List<Use> uses, int modelCount)
    {
        var isCommon = modelCount > 1 && uses.Count == modelCount && uses.DistinctBy(use => use.Member.IsAlwaysThere).Count() == 1;

        foreach (var (branch, _, member) in uses.Where(use => !isCommon && (use.Member.IsAlwaysThere || !use.Branch.Tags.ContainsKey(use.Member.WireName))))
        {
            (member.IsAlwaysThere ? branch.Required : branch.Allowed).Add(member.WireName);
        }
    }

    private List<(Branch Branch, ModelDeclaration Model)> Models(Func<ApiType, ApiType?> inner) =>
        [.. branches.Where(branch => inner(branch.Type)?.Declared is ModelDeclaration).Select(branch => (branch, (ModelDeclaration)inner(branch.Type)!.Declared!))];

    private void Describe(List<(Branch Branch, ModelDeclaration Model)> models)
    {
        if (models.Count == 0)
        {
            return;
        }

        var members = models
            .SelectMany(entry => entry.Model.AllMembers.Select(member => new Use(entry.Branch, entry.Model, member)))
            .GroupBy(use => use.Member.WireName, (_, uses) => uses.ToList())
            .ToList();

        members.ForEach(AddTags);

        if (FindDecisiveTag(models) is { } decisive)
        {
            models.ForEach(entry => entry.Branch.Tags.Keys.Where(name => name != decisive).ToList().ForEach(name => entry.Branch.Tags.Remove(name)));
        }
        else if (models is [var only] && !branches.Exists(branch => branch != only.Branch && branch.Type is MapType))
        {
            // It has no rival, but an object that has none of what it must have is something else.
            only.Branch.Tags.Clear();
            only.Branch.Required.AddRange(only.Model.AllMembers.Where(member => member.IsAlwaysThere && depth == 0).Select(member => member.WireName));
        }
        else
        {
            members.ForEach(uses => AddPresence(uses, models.Count));
            var haveTwins = models.DistinctBy(entry => string.Join('\n', entry.Branch.Required.Order(StringComparer.Ordinal))).Count() < models.Count;
            members.ForEach(uses => AddTypes(uses.FindAll(use => !use.Branch.Tags.ContainsKey(use.Member.WireName)), looksInside: haveTwins && depth < MaxDepth));
        }
    }

    /// <summary>What is inside a member matters only where the members that must be there leave a doubt.</summary>
    private void AddTypes(List<Use> uses, bool looksInside)
    {
        var types = uses.Select(use => use.Member.Type).Distinct().ToDictionary(type => type, type => new Branch(type));

        if (types.Count == 1)
        {
            return;
        }

        if (looksInside)
        {
            new BranchPatterns([.. types.Values.DistinctBy(branch => branch.Type.NotNull)], depth + 1).Describe();
        }

        foreach (var use in uses)
        {
            use.Branch.Typed[use.Member.WireName] = types[use.Member.Type];
        }
    }

    private sealed record Use(Branch Branch, ModelDeclaration Model, Member Member);
}
