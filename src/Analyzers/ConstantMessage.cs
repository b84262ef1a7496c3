using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Plait.Declarations;
using Plait.Protocol;

namespace Plait.Analyzers;

/// <summary>What is constant of a <c>new Http2Request</c>, of the trailers of a <c>CompleteAsync</c>, or of a lone field.</summary>
internal sealed class ConstantMessage(IOperation operation, Findings findings)
{
    public static bool IsField(IOperation operation) => operation is IObjectCreationOperation { Arguments.Length: 2 } && operation.Type.Is("Plait", "HeaderField");

    public static bool IsMessage(IOperation operation) => IsRequest(operation) || IsTrailers(operation);

    public static bool IsInMessage(IOperation operation) => operation.Parent is { } parent && (IsMessage(parent) || IsInMessage(parent));

    public void Check()
    {
        var section = IsRequest(operation) ? CheckTarget((IObjectCreationOperation)operation) : IsTrailers(operation) ? FieldSection.Trailers : FieldSection.Headers;
        var checker = new FieldChecker(findings, section, isLowLevel: true);

        foreach (var field in operation.DescendantsAndSelf().Where(IsField).Cast<IObjectCreationOperation>())
        {
            var name = Argument(field, 0);
            var value = Argument(field, 1);

            if (Text(name) is { } text)
            {
                // Of two alternatives only one is sent, so neither repeats the other.
                var own = IsAlternative(field) ? new FieldChecker(findings, section, isLowLevel: true) : checker;
                own.Check(new WrittenField(text, Text(value), LocationOf(name)) { ValueLocation = LocationOf(value) });
            }
        }
    }

    private static bool IsRequest(IOperation operation) => operation is IObjectCreationOperation { Arguments.Length: 2 } && operation.Type.Is("Plait", "Http2Request");

    private static bool IsTrailers(IOperation operation) =>
        operation is IInvocationOperation { TargetMethod: { Name: "CompleteAsync" } method } && method.ContainingType.Is("Plait", "Http2Stream");

    private static IOperation? Argument(IObjectCreationOperation creation, int index) =>
        creation.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == index)?.Value;

    private static string? Text(IOperation? operation) => operation?.ConstantValue.Value as string;

    private static Location? LocationOf(IOperation? operation) => operation?.Syntax.GetLocation();

    /// <summary>Left out, or a constant that is null or empty.</summary>
    private static bool IsAbsent(IOperation? operation) => operation is null || operation.ConstantValue is { HasValue: true, Value: null or "" };

    private static string? MethodOf(IOperation? operation) => operation switch
    {
        IConversionOperation conversion => MethodOf(conversion.Operand),
        IPropertyReferenceOperation { Property: var known } when known.ContainingType.Is("System.Net.Http", "HttpMethod") => known.Name.ToUpperInvariant(),
        IObjectCreationOperation creation => Text(Argument(creation, 0)),
        _ => null,
    };

    private static IOperation? Property(IObjectCreationOperation creation, string name) =>
        creation.Initializer?.Initializers.OfType<ISimpleAssignmentOperation>()
            .FirstOrDefault(assignment => assignment.Target is IPropertyReferenceOperation target && target.Property.Name == name)?.Value;

    private bool IsAlternative(IOperation field) =>
        field != operation && (field.Parent is IConditionalOperation or ISwitchExpressionOperation or ICoalesceOperation || IsAlternative(field.Parent!));

    // RFC 9113 §8.3.1 and §8.5, and RFC 8441 §4
    private FieldSection CheckTarget(IObjectCreationOperation request)
    {
        var method = MethodOf(Argument(request, 0));
        var path = Argument(request, 1);
        var protocol = Property(request, "Protocol");
        var authority = Property(request, "Authority");

        if (method == "CONNECT" && IsAbsent(protocol))
        {
            RejectOnPlainConnect(path, "':path'");
            RejectOnPlainConnect(Property(request, "Scheme"), "':scheme'");
            CheckAuthority(authority, requiresPort: true);
            return FieldSection.PlainConnectHeaders;
        }

        if (Text(protocol) is { Length: > 0 } && method is not (null or "CONNECT"))
        {
            findings.Reject(ConnectRules.MisplacedProtocol, LocationOf(protocol), "goes only with CONNECT", "use HttpMethod.Connect, or remove it");
        }
        else if (Text(protocol) is { Length: > 0 } && IsAbsent(path))
        {
            findings.Reject(ConnectRules.MisplacedProtocol, LocationOf(path), "needs a path", "give one that starts with '/'");
        }
        else if (Text(path) is { Length: > 0 } || (IsAbsent(path) && method is not (null or "CONNECT")))
        {
            CheckPath(path, method);
        }

        CheckAuthority(authority, requiresPort: false);
        return method == "CONNECT" ? FieldSection.ExtendedConnectHeaders : FieldSection.Headers;
    }

    private void RejectOnPlainConnect(IOperation? value, string what)
    {
        if (Text(value) is { Length: > 0 })
        {
            findings.Reject(ConnectRules.SchemeOrPathOnConnect, LocationOf(value), what);
        }
    }

    private void CheckPath(IOperation? path, string? method)
    {
        if (PathRules.Check(Encoding.UTF8.GetBytes(Text(path) ?? ""), Encoding.UTF8.GetBytes(method ?? "OPTIONS")) is { } problem)
        {
            findings.Reject(RouteRules.InvalidRoute, LocationOf(path), $"target cannot be sent, as {problem}");
        }
    }

    private void CheckAuthority(IOperation? authority, bool requiresPort)
    {
        if (requiresPort && IsAbsent(authority))
        {
            findings.Reject(ConnectRules.ConnectWithoutAuthority, LocationOf(authority ?? Argument((IObjectCreationOperation)operation, 0)));
        }
        else if (Text(authority) is { Length: > 0 } text && AuthorityRules.Check(Encoding.UTF8.GetBytes(text), requiresPort) is not AuthorityProblem.None and var problem)
        {
            findings.Reject(ConnectRules.InvalidConnectAuthority, LocationOf(authority), AuthorityRules.Describe(problem));
        }
    }
}
