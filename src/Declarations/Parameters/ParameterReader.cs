using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Gives each parameter of one method its place in the request.</summary>
internal sealed class ParameterReader(IMethodSymbol method, string verb, RouteReader route, FieldReader fields, Findings findings, bool isRefitCompatible)
{
    private readonly bool _isMultipart = method.PlaitAttribute("MultipartAttribute") is not null;
    private readonly BodyReader _bodies = new(findings, isRefitCompatible);
    private readonly List<IParameterSymbol> _parts = [];
    private readonly List<IParameterSymbol> _inBody = [];
    private readonly List<IParameterSymbol> _inQuery = [];
    private readonly HashSet<ParameterRole> _singleRoles = [];

    public List<PairStep> Query { get; } = [];

    public List<FieldArgument> Fields { get; } = [];

    public BodyModel? Body { get; private set; }

    public ControlArguments Controls { get; private set; } = new();

    public string? Url { get; private set; }

    public void Read(ResultModel result)
    {
        foreach (var parameter in method.Parameters.Where(IsSupported))
        {
            foreach (var (role, attribute) in ParameterRoles.Of(parameter))
            {
                Read(parameter, role, attribute, result);
            }

            if (AllowsReserved(parameter) && !_inQuery.Contains(parameter))
            {
                Unsupported(parameter, "has [AllowReserved], but is no pair of the query; in a route, write {+name}");
            }
        }

        if (_isMultipart)
        {
            Body = _bodies.ReadMultipart(_parts);
            CheckVerbHasBody(method.PlaitAttribute("MultipartAttribute")!.GetLocation());
        }

        foreach (var parameter in _inBody.Concat(_parts).Where(parameter => result.EventStream is { Reconnects: true } && BodyReader.MayBeSpent(parameter.Type)))
        {
            findings.Flag(SignatureRules.ReconnectWithSpentBody, parameter.FirstLocation(), parameter.Name);
        }
    }

    private static bool AllowsReserved(ISymbol symbol) => symbol.PlaitAttribute("AllowReservedAttribute") is not null;

    private bool IsSupported(IParameterSymbol parameter)
    {
        var problem = parameter switch
        {
            { RefKind: RefKind.Ref or RefKind.Out } => "is passed by reference, but a call ends after its method returns; pass it by value",
            { Type.IsRefLikeType: true } => "is a span or another ref struct, which cannot outlive the method; pass an array, a string or ReadOnlyMemory",
            { Type.TypeKind: TypeKind.Pointer or TypeKind.FunctionPointer } => "is a pointer; pass an array or ReadOnlyMemory",
            { Type: ITypeParameterSymbol { AllowsRefLikeType: true } } => "may be a ref struct, which cannot outlive the method; remove 'allows ref struct'",
            _ => null,
        };

        if (problem is not null)
        {
            Unsupported(parameter, problem);
        }

        return problem is null;
    }

    private void Read(IParameterSymbol parameter, ParameterRole role, AttributeData? attribute, ResultModel result)
    {
        var argument = parameter.ToIdentifier();

        switch (role)
        {
            case ParameterRole.Unmarked:
                BindingAttributes.CheckParameter(parameter, ReadUnmarked(parameter), findings);
                break;

            case ParameterRole.FormObject:
                Require(_isMultipart, parameter, "is a [FormObject], which needs a [Multipart] method");
                _parts.Add(parameter);
                break;

            case ParameterRole.Query:
                ReadQuery(parameter);
                break;

            case ParameterRole.Body:
                ReadBody(parameter, attribute);
                break;

            case ParameterRole.Url:
                ReadUrl(parameter);
                break;

            case ParameterRole.Cancellation:
                RequireSingle(parameter, role, "CancellationToken");
                Controls = Controls with { Cancellation = parameter.Type.Is("System", "Nullable", arity: 1) ? $"{argument} ?? default" : argument };
                break;

            case ParameterRole.StreamOptions:
                RequireSingle(parameter, role, "StreamOptions");
                Require(result.IsStream, parameter, "applies only to a method that returns IAsyncEnumerable<T>");
                Controls = Controls with { Options = argument };
                break;

            case ParameterRole.WebSocketSettings:
                RequireSingle(parameter, role, "WebSocketSettings");
                Require(result.IsWebSocket, parameter, "applies only to a [WebSocket] method");
                Controls = Controls with { Options = argument };
                break;

            case ParameterRole.UploadProgress:
                Controls = Controls with { UploadProgress = ReadProgress(parameter, role) };
                break;

            case ParameterRole.DownloadProgress:
                Controls = Controls with { DownloadProgress = ReadProgress(parameter, role) };
                break;

            default:
                Fields.Add(fields.ReadArgument(parameter, role, attribute!));
                break;
        }
    }

    private Destination ReadUnmarked(IParameterSymbol parameter)
    {
        if (route.Taken.Contains(parameter.Name))
        {
            return Destination.Route;
        }

        if (parameter.Type.FindInterface("System", "IProgress", arity: 1) is not null)
        {
            Unsupported(parameter, "needs [UploadProgress] or [DownloadProgress], to say what it reports");
            return Destination.Query;
        }

        if (_isMultipart)
        {
            _parts.Add(parameter);
            return Destination.Form;
        }

        if (verb is "POST" or "PUT" or "PATCH" && IsImpliedBody(parameter))
        {
            ReadBody(parameter, attribute: null);
            return Destination.Body;
        }

        ReadQuery(parameter);
        return Destination.Query;
    }

    /// <summary>A type with a text of its own gives way to a parameter that can only be the body.</summary>
    private bool IsImpliedBody(IParameterSymbol parameter)
    {
        if (method.Parameters.Any(other => other.PlaitAttribute("BodyAttribute") is not null))
        {
            return false;
        }

        if (isRefitCompatible)
        {
            return parameter.Type is { IsValueType: false, SpecialType: not SpecialType.System_String }
                && !route.Taken.Any(name => name.StartsWith(parameter.Name + ".", StringComparison.Ordinal));
        }

        if (!parameter.Type.IsImpliedBody())
        {
            return false;
        }

        return !parameter.Type.IsTextByParsing() || !method.Parameters.Any(other =>
            ParameterRoles.Of(other)[0].Role == ParameterRole.Unmarked
            && !route.Taken.Contains(other.Name)
            && other.Type.IsImpliedBody()
            && !other.Type.IsTextByParsing());
    }

    private void ReadQuery(IParameterSymbol parameter)
    {
        var steps = new PairReader(findings, PairPlace.Query, route.Taken, isRefitCompatible).Read(parameter);
        var pairs = steps is [ModelPairs model] ? [.. model.Steps] : steps;
        Query.AddRange(AllowsReserved(parameter) && !AllowsReserved(method) ? [new ReservedPairs(steps.ToEquatableArray())] : steps);

        if (steps.Count > 0)
        {
            _inQuery.Add(parameter);
        }

        foreach (var pair in pairs.OfType<NamedValue>())
        {
            route.QueryKeys.Add(pair, parameter.FirstLocation());
        }

        if (pairs.Count > 0)
        {
            CheckTargetHasPath(parameter);
        }
    }

    private void ReadBody(IParameterSymbol parameter, AttributeData? attribute)
    {
        var location = attribute?.GetLocation() ?? parameter.FirstLocation();
        RequireSingle(parameter, ParameterRole.Body, attribute is null ? "body (an object is one, unless it is marked [Query])" : "body");
        CheckVerbHasBody(location);
        _inBody.Add(parameter);

        if (_isMultipart)
        {
            findings.Reject(SignatureRules.BodyWithMultipart, new Place(location, Fix.Remove("[Body]")), parameter.Name);
        }

        Body = _bodies.Read(parameter, attribute);
    }

    private void ReadUrl(IParameterSymbol parameter)
    {
        RequireSingle(parameter, ParameterRole.Url, "[Url]");
        Require(parameter.Type.SpecialType == SpecialType.System_String || parameter.Type.Is("System", "Uri"), parameter, "is a [Url], so it must be a string or a Uri");
        CheckTargetHasPath(parameter);
        Url = parameter.ToIdentifier();
    }

    private string ReadProgress(IParameterSymbol parameter, ParameterRole role)
    {
        var reported = parameter.Type.FindInterface("System", "IProgress", arity: 1)?.TypeArguments[0];
        RequireSingle(parameter, role, $"[{role}]");
        Require(reported.Is("Plait", "TransferProgress"), parameter, "must be an IProgress<TransferProgress>");
        return parameter.ToIdentifier();
    }

    private void RequireSingle(IParameterSymbol parameter, ParameterRole role, string what)
    {
        if (!_singleRoles.Add(role))
        {
            findings.Reject(SignatureRules.ConflictingParameters, parameter.FirstLocation(), parameter.Name, what);
        }
    }

    private void Require(bool condition, IParameterSymbol parameter, string problem)
    {
        if (!condition)
        {
            Unsupported(parameter, problem);
        }
    }

    private void CheckVerbHasBody(Location? location)
    {
        if (method.PlaitAttribute("WebSocketAttribute") is not null)
        {
            findings.Reject(ConnectRules.MisusedWebSocket, location, "handshake has no body; send it as the first message");
        }
        else if (verb == "CONNECT")
        {
            findings.Reject(ConnectRules.ContentOnConnect, location, "a body");
        }
        else if (verb is "GET" or "HEAD")
        {
            findings.Flag(SignatureRules.BodyWithoutMeaning, location, verb);
        }
    }

    private void CheckTargetHasPath(IParameterSymbol parameter)
    {
        if (route.IsAuthority)
        {
            findings.Reject(ConnectRules.SchemeOrPathOnConnect, parameter.FirstLocation(), $"a ':path', which is where '{parameter.Name}' would go");
        }
    }

    private void Unsupported(IParameterSymbol parameter, string problem) =>
        findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, problem);
}
