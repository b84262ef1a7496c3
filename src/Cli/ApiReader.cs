namespace Plait.Cli;

/// <summary>Reads a document as an API: its operations, then the types that those need, then all names, and last its paging.</summary>
internal sealed class ApiReader
{
    private readonly Document _document;
    private readonly Settings _settings;
    private readonly string _namespace;
    private readonly string _name;
    private readonly TypeCatalog _types;
    private readonly NameScope _scope;
    private readonly TypeNamer _namer;
    private readonly List<(Operation Operation, ApiInterface Interface, NameScope Names, Method Method)> _plainMethods = [];

    public ApiReader(Document document, Settings settings, string @namespace)
    {
        var segments = @namespace.Split('.');
        var last = segments.LastOrDefault(segment => segment is not ("Api" or "Client" or "Clients" or "Generated" or "Models")) ?? segments[^1];

        (_document, _settings, _namespace) = (document, settings, @namespace);
        _name = settings.Name ?? Words.Identifier(last, "Api");
        _types = new TypeCatalog(document);
        _scope = new NameScope([.. ReservedNames.OfTypes, .. segments]);
        _namer = new TypeNamer(_types, _scope, _name, settings.TypeNames);
    }

    public Api Read()
    {
        var all = Operation.AllOf(_document).ToList();
        var stem = _name.EndsWith("Api", StringComparison.Ordinal) ? _name[..^"Api".Length] : _name;
        var classes = new RootClasses(_scope.Take($"{stem}Api", $"{stem}Service"), _scope.Take($"{stem}Servers"), _scope.Take($"{stem}Credentials", $"{stem}Keys"));
        var security = new Security(_document, classes.Credentials);
        var servers = new Servers(_document, all, classes.Servers);
        var interfaces = ReadInterfaces(all.Where(_settings.Includes), servers, new MethodReader(_types, security, _settings));

        // A schema that no operation names may still be that of a webhook or an event.
        var forms = _types.Declarations.OfType<FormDeclaration>().Select(form => form.Schema);

        foreach (var schema in _document.Schemas.Except(forms).Where(schema => !_settings.PicksOperations && SchemaReader.IsTyped(schema)).ToList())
        {
            _types.TypeOf(schema);
        }

        _types.Complete();
        _namer.NameComponents();
        interfaces.ForEach(NameInterface);
        _namer.NameTheRest();
        MemberNamer.Name(_types.Declarations);
        _settings.CheckAgainst(all, _namer.UsedRenames);
        _plainMethods.ForEach(entry => AddPaged(entry.Operation, entry.Interface, entry.Names, entry.Method));

        return new Api(_namespace, classes, new Remarks(_document.Root["info"]?.TextOf("title")))
        {
            Interfaces = interfaces,
            Declarations = _types.Declarations,
            Servers = servers.All,
            Credentials = security.Credentials,
        };
    }

    private List<ApiInterface> ReadInterfaces(IEnumerable<Operation> operations, Servers servers, MethodReader methods)
    {
        var interfaces = new List<ApiInterface>();
        var groups = operations.Where(IsCallable).GroupBy(operation => (Label: MethodNames.LabelOf(operation), Server: servers.OwnServerOf(operation))).ToList();
        var uses = groups.SelectMany(group => group.Select(operation => MethodNames.CandidatesOf(operation, group.Key.Label)[0])).CountBy(name => name).ToDictionary();

        foreach (var group in groups.OrderBy(group => group.Key.Label, StringComparer.Ordinal).ThenBy(group => group.Key.Server is not null))
        {
            var (label, server) = group.Key;
            var tag = _document.Root.ItemsOf("tags").FirstOrDefault(candidate => candidate.TextOf("name") == MethodNames.GroupOf(group.First()));
            var host = server is null ? "" : $"At{Words.Pascal(new Uri(server).Host.Split('.')[0])}";
            var api = new ApiInterface(label + host, server) { Prefix = server is null ? servers.Prefix : null, Remarks = new Remarks(tag?.TextOf("description")) };
            var names = new NameScope(ReservedNames.InExpressions);

            // Every operation has its name before any twin takes one.
            var named = group.Select(operation => (operation, Name: NameOf(operation, label, names))).ToList();

            foreach (var (operation, name) in named)
            {
                var read = methods.Read(operation, name, names);
                var isClear = uses.GetValueOrDefault(name) <= 1 && name.Count(char.IsUpper) > 1;

                _namer.NameOperation(operation.Node, isClear || name.StartsWith(label, StringComparison.Ordinal) ? name : label + name);
                _plainMethods.Add((operation, api, names, read[0]));
                api.Methods.AddRange(read);
            }

            interfaces.Add(api);
        }

        return interfaces;
    }

    private string NameOf(Operation operation, string group, NameScope names) =>
        names.Take(_settings.NameOf(operation) is { } given ? [given] : MethodNames.CandidatesOf(operation, group));

    private bool IsCallable(Operation operation)
    {
        var isCallable = HeaderNames.IsToken(operation.Verb) && operation.Verb != "CONNECT";

        if (!isCallable || !operation.Node.IsMap)
        {
            var problem = isCallable ? "the operation is no object, so its method has no parameters." : "no method can have this verb, so it is left out.";
            _document.Notes.Add(operation.Node, problem);
        }

        return isCallable;
    }

    /// <summary>The generator's class must have a free name too.</summary>
    private void NameInterface(ApiInterface api)
    {
        var stem = api.Label.EndsWith("Api", StringComparison.Ordinal) ? api.Label : $"{api.Label}Api";

        do
        {
            api.Name = _scope.Take($"I{stem}");
        }
        while (!_scope.IsFree(api.ClientName));

        _scope.Reserve(api.ClientName);
    }

    private void AddPaged(Operation operation, ApiInterface api, NameScope names, Method method)
    {
        var stated = _settings.PagingOf(operation);

        if (stated is { IsMap: false } || (stated is null && method.Result is not { Kind: ResultKind.Value or ResultKind.Response, Type: not null }))
        {
            return;
        }

        try
        {
            var plan = stated switch
            {
                null => new PagingGuess(QueryObjects.Spread(method, _ => true)).Guess(),
                _ when method.Result is { Kind: ResultKind.Stream } or { Type: null } => throw new FormatException("the result is no page"),
                _ => Settings.PlanOf(stated),
            };

            if (plan is not null)
            {
                var paged = new PagedMethod(QueryObjects.Spread(method, member => member.WireName == plan.Token), plan, _types.Schemas);
                api.Methods.Insert(api.Methods.IndexOf(method) + 1, paged.Create(names.Take($"{method.Name}Paged")));
            }
        }
        catch (FormatException error) when (stated is null)
        {
            _document.Notes.Add(operation.Node, $"the operation seems to page, but has no paged method: {error.Message}.");
        }
        catch (FormatException error)
        {
            throw ImportException.At(stated!, $"{error.Message}.");
        }
    }
}
