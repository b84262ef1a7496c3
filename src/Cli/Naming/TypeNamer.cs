namespace Plait.Cli;

/// <summary>
/// Names each declaration by its place in the document, and not by the way that it was reached, so that a change in one
/// place renames nothing in another.
/// </summary>
/// <param name="types">The declarations.</param>
/// <param name="scope">The names of the namespace.</param>
/// <param name="apiName">Goes before a name that the platform has too.</param>
/// <param name="renames">The user's names, by the document's or by those that would be given.</param>
internal sealed class TypeNamer(TypeCatalog types, NameScope scope, string apiName, IReadOnlyDictionary<string, string> renames)
{
    private const int LongestStem = 150;

    private readonly Dictionary<Node, string> _operations = [];
    private readonly Dictionary<string, int> _titles = [];
    private readonly Dictionary<string, int> _lastSegments = [];

    public HashSet<string> UsedRenames { get; } = [];

    public void NameOperation(Node operation, string name) => _operations.TryAdd(operation, name);

    /// <summary>The document's own names come first.</summary>
    public void NameComponents()
    {
        var components = types.Declarations.Where(declaration => declaration is not FormDeclaration && types.Schemas.NameOf(declaration.Schema) is not null).ToList();

        foreach (var (segment, count) in components.CountBy(component => LastSegments(types.Schemas.NameOf(component.Schema)!, 1)))
        {
            _lastSegments[segment] = count;
        }

        var named = new HashSet<(SourceFile, string)>();

        var ordered = components
            .Select(component => (component, Given: types.Schemas.NameOf(component.Schema)!))
            .OrderBy(entry => !renames.ContainsKey(entry.Given))
            .ThenBy(entry => Words.Pascal(entry.Given) != entry.Given)
            .ThenBy(entry => entry.Given, StringComparer.Ordinal)
            .ThenBy(entry => entry.component is not UnionDeclaration);

        foreach (var (component, given) in ordered)
        {
            var candidates = renames.ContainsKey(given) ? [given] : CandidatesOf(component.Schema, given);

            // A union and one of its branches can stand for one schema.
            component.Name = Take(named.Add((component.Schema.File, given)) ? candidates : [Words.Identifier(candidates[0], "Model") + KindOf(component)]);
        }
    }

    public void NameTheRest()
    {
        foreach (var (title, count) in types.Declarations.Where(declaration => declaration.IsShared).CountBy(TitleOf))
        {
            _titles[title] = count;
        }

        foreach (var declaration in types.Declarations.OrderBy(declaration => declaration is not UnionDeclaration))
        {
            NameOf(declaration);
        }
    }

    /// <summary>What a union calls a branch.</summary>
    public static string LabelOf(ApiType type) => type switch
    {
        NamedType named => named.Declaration.Name,
        ListType list => $"{LabelOf(list.Item)}List",
        MapType map => map.Item.Is(ScalarType.Json) ? "Map" : $"{LabelOf(map.Item)}Map",
        ScalarType { IsInteger: true } => "Integer",
        ScalarType { Name: "double" or "decimal" } => "Number",
        ScalarType { Name: "bool" } => "Boolean",
        ScalarType { Name: "byte[]" } => "Bytes",
        ScalarType { Name: "DateTimeOffset" } => "Time",
        ScalarType { Name: "DateOnly" } => "Date",
        ScalarType { Name: "JsonElement" } => "Json",
        _ => Words.Pascal(((ScalarType)type).Name),
    };

    private static string TitleOf(Declaration declaration) => Words.Pascal(declaration.Schema.TextOf("title") ?? "");

    private static string LastSegments(string name, int count) => Words.Identifier(string.Join('.', name.Split('.').TakeLast(count)), "Model");

    /// <summary>A name such as <c>io.k8s.api.apps.v1.Deployment</c> is a namespace and a type, where <c>checkout.session</c> is two words.</summary>
    private List<string> CandidatesOf(Node schema, string given)
    {
        // .NET writes a generic type as Result`1[[My.App.Pet, My.App, Version=1.0.0.0]].
        if (given.Split('`', 2) is [var generic, var arguments])
        {
            var names = arguments.Split('[').Skip(1).Where(argument => argument.Length > 0).Select(argument => LastSegments(argument.Split(',', '`', ']')[0], 1));
            return [$"{LastSegments(generic, 1)}Of{string.Concat(names)}"];
        }

        var segments = given.Split('.');
        var whole = LastSegments(given, segments.Length);

        if (segments is [_, .., [var initial, ..]] && char.IsUpper(initial) && !given.Contains('[', StringComparison.Ordinal))
        {
            var shortest = _lastSegments[LastSegments(given, 1)] == 1 ? 1 : 2;
            return [.. Enumerable.Range(shortest, segments.Length - shortest + 1).Select(count => LastSegments(given, count))];
        }

        var folder = schema.File.Name.Split('/').SkipLast(1).LastOrDefault(name => name is not ("schemas" or "models" or "components" or ".."));
        return folder is null ? [whole] : [whole, Words.Identifier(folder, "Model") + whole];
    }

    private string Take(List<string> candidates)
    {
        if (candidates.Find(renames.ContainsKey) is { } renamed)
        {
            UsedRenames.Add(renamed);
            return scope.Take(renames[renamed]);
        }

        var isReserved = ReservedNames.OfTypes.Contains(candidates[^1], StringComparer.OrdinalIgnoreCase);
        return scope.Take(isReserved ? [.. candidates, apiName + candidates[^1]] : candidates);
    }

    private string NameOf(Declaration declaration)
    {
        if (declaration.Name.Length > 0)
        {
            return declaration.Name;
        }

        if (declaration is UnionDeclaration { IsAnonymous: true } union)
        {
            union.Branches.Select(branch => branch.Type.Innermost.Declared).OfType<Declaration>().ToList().ForEach(branch => NameOf(branch));
            return declaration.Name = Take([Shorten(string.Join("Or", union.Branches.Select(branch => LabelOf(branch.Type))))]);
        }

        if (declaration is EnumDeclaration { Values: [{ Text: "" }] })
        {
            return declaration.Name = Take(["Empty", "EmptyText"]);
        }

        if (declaration.IsShared && TitleOf(declaration) is [var first, ..] title && char.IsLetter(first) && _titles[title] == 1 && scope.IsFree(title))
        {
            return declaration.Name = Take([title]);
        }

        var (stem, owner) = Locate(declaration.Schema);
        declaration.Owner = owner?.Owner ?? owner;
        var name = Shorten(stem is [var initial, ..] && char.IsLetter(initial) ? stem : $"Model{stem}");
        var standsForOperation = declaration is FormDeclaration && _operations.ContainsKey(declaration.Schema);
        return declaration.Name = Take(standsForOperation ? [$"{name}Form"] : [name, name + KindOf(declaration)]);
    }

    private static string StatusLabel(string status, Node responses)
    {
        var firstSuccess = responses.Members.Select(response => response.Key).Where(key => key is ['2', ..]).Min(StringComparer.Ordinal);

        return status switch
        {
            _ when status == (firstSuccess ?? "default") => "Response",
            ['2', ..] => $"Response{status}",
            "default" => "Error",
            _ => $"Error{Words.Pascal(status)}",
        };
    }

    private static string Shorten(string name) => name.Length <= LongestStem ? name : name[..LongestStem];

    private static string KindOf(Declaration declaration) => declaration switch
    {
        FormDeclaration => "Form",
        EnumDeclaration => "Kind",
        _ => "Value",
    };

    /// <summary>The name of what holds a node, if that is declared, and else of its place.</summary>
    private (string Name, Declaration? Owner) Around(Node node) =>
        types.DeclaredAt(node) is { } owner and not UnionDeclaration { IsAnonymous: true } ? (NameOf(owner), owner) : Locate(node);

    private (string Name, Declaration? Owner) Locate(Node node)
    {
        if (_operations.TryGetValue(node, out var operation))
        {
            return (operation, null);
        }

        if (types.Schemas.NameOf(node) is { } given)
        {
            return (given.Split('.') is [_, .., [var initial, ..]] && char.IsUpper(initial) ? LastSegments(given, 1) : Words.Pascal(given), null);
        }

        if (node.Parent is not { } parent)
        {
            return ("", null);
        }

        var (name, owner) = Around(parent.Key is "properties" or "allOf" or "oneOf" or "anyOf" && parent.Parent is { } schema ? schema : parent);

        return (parent.Key, node.Key) switch
        {
            ("properties", var property) => (name + Words.Identifier(property, "Value"), owner),
            ("oneOf" or "anyOf", _) => (name + BranchLabel(node), owner),
            (_, "items" or "itemSchema") => (Words.Singular(name) ?? $"{name}Item", owner),
            (_, "additionalProperties") => ($"{name}Value", owner),
            ("parameters", _) => (name + (node.TextOf("in") == "body" ? "Request" : Words.Pascal(node.TextOf("name") ?? node.Key)), owner),
            (_, "requestBody") => ($"{name}Request", owner),
            (_, "responses") when node["anyOf"] is not null => ($"{name}Result", owner),
            ("requestBodies", var key) => (Words.Pascal(key), owner),
            ("responses", var key) when name.Length == 0 => (Words.Pascal(key), owner),
            ("responses", var status) => (name + StatusLabel(status, parent), owner),
            ("content", var media) when MediaTypes.IsStream(media) && name.EndsWith("Response", StringComparison.Ordinal) =>
                ($"{name[..^"Response".Length]}Event", owner),
            _ => (name, owner),
        };
    }

    /// <summary>Its title or its tag. One that has neither is told from its like by a number.</summary>
    private string BranchLabel(Node branch)
    {
        if (types.Schemas.Alternatives(branch.Parent!.Parent!).Count == 1)
        {
            return "";
        }

        if (types.Schemas.PartsOf(branch).Select(types.Schemas.CoreOf).Select(types.Schemas.NameOf).LastOrDefault() is { } extended && branch.TextOf("title") is null)
        {
            return Words.Pascal(extended);
        }

        var tag = branch.MembersOf("properties").Select(types.Schemas.ConstantOf).FirstOrDefault(constant => constant is { IsString: true });
        return Words.Pascal(branch.TextOf("title") ?? "") is { Length: > 0 and <= 40 } title ? title : Words.Pascal(tag?.Text ?? "");
    }
}
