using System.Text;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>Reads one method as a call.</summary>
/// <param name="client">The interface that the client is for, which may have inherited the method.</param>
/// <param name="method">The method.</param>
/// <param name="compilation">The compilation of <paramref name="client"/>.</param>
/// <param name="findings">Where faults go.</param>
internal sealed class CallReader(INamedTypeSymbol client, IMethodSymbol method, Compilation compilation, Findings findings)
{
    /// <summary>The interfaces whose attributes apply, from the one that declares the method to the client's own.</summary>
    private readonly List<INamedTypeSymbol> _scopes =
    [
        .. method.ContainingType.AllInterfaces.Reverse(),
        .. client.AllInterfaces.Reverse().Append(client).Where(scope => IsOrInherits(scope, method.ContainingType)),
    ];

    private bool HasUrlParameter => method.Parameters.Any(parameter => parameter.PlaitAttribute("UrlAttribute") is not null);

    public static List<AttributeData> Verbs(ISymbol method) =>
        [.. method.GetAttributes().Where(attribute => attribute.AttributeClass?.BaseType.Is("Plait", "VerbAttribute") == true)];

    /// <summary>The result means nothing if <c>findings</c> has a rejection afterwards.</summary>
    public CallModel? Read()
    {
        var verbs = Verbs(method);

        if (verbs.Count != 1)
        {
            var problem = verbs.Count == 0 ? "has no verb; add one such as [Get(\"/route\")], or give it a body" : "has a second verb; remove one";
            var place = verbs.Count == 0 ? method.FirstLocation() : new Place(verbs[1].GetLocation(), Fix.Remove("the second verb"));
            findings.Reject(SignatureRules.NotExactlyOneVerb, place, method.Name, problem);
            return null;
        }

        var (verb, template) = ReadVerb(verbs[0]);
        var isWebSocket = verbs[0].AttributeClass!.Name == "WebSocketAttribute";
        var protocol = isWebSocket ? "websocket" : ReadProtocol(verbs[0], template);

        var section = (verb, protocol) switch
        {
            _ when isWebSocket => FieldSection.WebSocketHeaders,
            ("CONNECT", null) => FieldSection.PlainConnectHeaders,
            ("CONNECT", _) => FieldSection.ExtendedConnectHeaders,
            _ => FieldSection.Headers,
        };

        var route = ReadTarget(template, isAuthority: section == FieldSection.PlainConnectHeaders);
        var fields = new FieldReader(findings, section);
        var result = new ResultReader(method, InnermostFirst(), verb, compilation, findings).Read();

        var parameters = new ParameterReader(method, verb, route, fields, findings, client.IsRefitCompatible());
        parameters.Read(result);

        return new CallModel
        {
            Method = verb,
            Protocol = protocol,
            Label = parameters.Url is null ? route.Label : $"{{{parameters.Url.TrimStart('@')}}}",
            Target = (parameters.Url is null ? route.Parts : [new UrlPart(parameters.Url)]).ToEquatableArray(),
            Query = parameters.Query.ToEquatableArray(),
            AllowsReserved = method.PlaitAttribute("AllowReservedAttribute") is not null,
            InterfaceHeaders = _scopes.SelectMany(fields.ReadConstants).ToEquatableArray(),
            MethodHeaders = fields.ReadConstants(method).ToEquatableArray(),
            Fields = parameters.Fields.ToEquatableArray(),
            Body = parameters.Body,
            BodyFields = new BodyReader(findings, client.IsRefitCompatible()).ReadConstantFields(method, parameters.Body).ToEquatableArray(),
            Result = result,
            Errors = InnermostFirst().SelectMany(ReadErrors).OrderBy(error => error.Status == 0).ToEquatableArray(),
            TimeoutMilliseconds = ReadTimeout(),
            Controls = parameters.Controls,
        };
    }

    private static bool IsOrInherits(INamedTypeSymbol type, INamedTypeSymbol other) =>
        type.AllInterfaces.Append(type).Contains(other, SymbolEqualityComparer.Default);

    private IEnumerable<ISymbol> InnermostFirst() => Enumerable.Reverse(_scopes).Prepend<ISymbol>(method);

    private (string Verb, SourceString Template) ReadVerb(AttributeData attribute)
    {
        var name = attribute.AttributeClass!.Name;

        if (name == "WebSocketAttribute")
        {
            return ("CONNECT", attribute.String(0));
        }

        if (name != "RequestAttribute")
        {
            return (name.Substring(0, name.Length - "Attribute".Length).ToUpperInvariant(), attribute.String(0));
        }

        var verb = attribute.String(0);

        if (!FieldRules.IsToken(Encoding.UTF8.GetBytes(verb.Value)))
        {
            findings.Reject(SignatureRules.InvalidAttributeValue, verb.Location, "A method is one word of letters, such as \"PROPFIND\"");
        }

        // HttpClient sends these in upper case however they are written, so both transports do.
        var upperCase = verb.Value.ToUpperInvariant();
        var isWellKnown = upperCase is "GET" or "HEAD" or "POST" or "PUT" or "DELETE" or "CONNECT" or "OPTIONS" or "TRACE" or "PATCH" or "QUERY";
        return (isWellKnown ? upperCase : verb.Value, attribute.String(1));
    }

    // RFC 8441 §4
    private string? ReadProtocol(AttributeData verb, SourceString template)
    {
        if (verb.String("Protocol") is not { } protocol)
        {
            return null;
        }

        if (!FieldRules.IsToken(Encoding.UTF8.GetBytes(protocol.Value)))
        {
            findings.Reject(SignatureRules.InvalidAttributeValue, protocol.Location, "A protocol is one word, such as \"connect-udp\"");
        }

        if (template.Value is not (['/', ..] or ['{', '/' or '+', ..]) && !HasUrlParameter)
        {
            findings.Reject(ConnectRules.MisplacedProtocol, template.Location, "needs a path", "write a route that starts with '/'");
        }

        return protocol.Value;
    }

    private RouteReader ReadTarget(SourceString template, bool isAuthority)
    {
        var route = new RouteReader(method, findings);

        if (isAuthority)
        {
            route.ReadAuthority(template);
        }
        else if (!HasUrlParameter)
        {
            var prefix = _scopes
                .SkipWhile(scope => !IsOrInherits(scope, method.ContainingType))
                .Concat(Enumerable.Reverse(_scopes))
                .Select(scope => scope.PlaitAttribute("ApiClientAttribute")?.String("Prefix"))
                .FirstOrDefault(found => found is not null);

            route.ReadRoute(prefix, template);
        }
        else if (template.Value.Length > 0)
        {
            findings.Reject(RouteRules.InvalidRoute, template.Location, "route is never used, as the [Url] parameter gives the whole target; remove it");
        }

        return route;
    }

    private int? ReadTimeout()
    {
        var attribute = InnermostFirst().Select(scope => scope.PlaitAttribute("TimeoutAttribute")).FirstOrDefault(found => found is not null);
        var milliseconds = attribute?.Value(0) as int?;

        if (milliseconds is 0 or < -1)
        {
            const string Problem = "A timeout is a positive number of milliseconds, or Timeout.Infinite";
            findings.Reject(SignatureRules.InvalidAttributeValue, attribute!.Expression(0)?.GetLocation(), Problem);
        }

        return milliseconds;
    }

    private IEnumerable<ErrorModel> ReadErrors(ISymbol scope)
    {
        foreach (var attribute in scope.PlaitAttributes("ErrorResponseAttribute", arity: 1))
        {
            var type = attribute.AttributeClass!.TypeArguments[0];

            if (ResultReader.IsSerialized(type))
            {
                findings.NoteJson(type, attribute.GetLocation());
            }

            foreach (var (value, syntax) in attribute.Items().DefaultIfEmpty())
            {
                if (value is int and (< 300 or > 999))
                {
                    findings.Reject(SignatureRules.InvalidAttributeValue, syntax?.GetLocation(), "The status of an error is from 300 to 999");
                }

                yield return new ErrorModel(value as int? ?? 0, type.ToSource());
            }
        }
    }
}
