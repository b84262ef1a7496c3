using System.Text;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>Reads the headers and trailers of one method.</summary>
internal sealed class FieldReader(Findings findings, FieldSection section)
{
    private readonly FieldChecker _headerArguments = new(findings, section);
    private readonly FieldChecker _trailerArguments = new(findings, FieldSection.Trailers);

    /// <summary>Reads one symbol's [Headers]. Lines of one name become one (RFC 9110 §5.3).</summary>
    public List<ConstantHeader> ReadConstants(ISymbol symbol)
    {
        var checker = new FieldChecker(findings, section);
        var headers = new List<ConstantHeader>();

        foreach (var field in symbol.PlaitAttributes("HeadersAttribute").SelectMany(attribute => attribute.Strings()).Select(Split).Where(checker.Check))
        {
            var index = headers.FindIndex(other => other.Name.Equals(field.Name, StringComparison.OrdinalIgnoreCase));

            if (index < 0)
            {
                headers.Add(new ConstantHeader(field.Name, field.Value));
            }
            else
            {
                var separator = field.Name.Equals("cookie", StringComparison.OrdinalIgnoreCase) ? "; " : ", ";
                var isJoined = headers[index].Value is not null && field.Value is not null;
                headers[index] = headers[index] with { Value = isJoined ? headers[index].Value + separator + field.Value : field.Value };
            }
        }

        return headers;
    }

    public FieldArgument ReadArgument(IParameterSymbol parameter, ParameterRole role, AttributeData attribute)
    {
        var argument = new ArgumentPath(parameter).ValueExpression;
        var name = attribute.String(0);

        if (role == ParameterRole.HeaderCollection)
        {
            if (!parameter.Type.IsValueMap() || parameter.Type.EntryTypes()?.Key.SpecialType != SpecialType.System_String)
            {
                const string Problem = "is a [HeaderCollection], so it must be a dictionary such as IDictionary<string, string>";
                findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, Problem);
            }

            return new FieldArgument(FieldKind.HeaderCollection, "", argument);
        }

        var lateType = role == ParameterRole.Trailer ? parameter.Type.ArgumentOf("System", "Func") : null;
        var fallback = parameter.HasExplicitDefaultValue ? parameter.ExplicitDefaultValue as string : null;
        CheckTextForm(parameter, lateType ?? parameter.Type);

        if (role == ParameterRole.Cookie)
        {
            if (!FieldRules.IsToken(Encoding.UTF8.GetBytes(name.Value)))
            {
                findings.Reject(HeaderRules.InvalidField, name.Location, "A cookie's name is one word, with no blank, '=' or ';'");
            }

            return new FieldArgument(FieldKind.Cookie, name.Value, argument);
        }

        if (role == ParameterRole.Authorize)
        {
            if (name.Value.Length > 0 && !FieldRules.IsToken(Encoding.UTF8.GetBytes(name.Value)))
            {
                findings.Reject(HeaderRules.InvalidField, name.Location, "An authentication scheme is one word, such as \"Bearer\"; the argument gives the rest");
            }

            _headerArguments.Check(new WrittenField("Authorization", fallback is { Length: > 0 } ? $"Scheme {fallback}" : null, attribute.GetLocation()));
            return new FieldArgument(FieldKind.Authorization, name.Value, argument);
        }

        (role == ParameterRole.Header ? _headerArguments : _trailerArguments).Check(new WrittenField(name.Value, fallback, name.Location));

        Formats.Check(attribute, parameter.Type, findings);

        var kind = role == ParameterRole.Header ? FieldKind.Header : lateType is null ? FieldKind.Trailer : FieldKind.LateTrailer;
        return new FieldArgument(kind, name.Value, argument, attribute.Value("Format") as string);
    }

    private static WrittenField Split(SourceString line)
    {
        // The name of a pseudo-header starts with a colon of its own.
        var text = line.Value.TrimStart(' ');
        var colon = text.IndexOf(':', Math.Min(1, text.Length));
        var name = (colon < 0 ? text : text.Substring(0, colon)).TrimEnd(' ');

        return new WrittenField(name, colon < 0 ? null : text.Substring(colon + 1).Trim(' ', '\t'), line.Location) { IsLine = true };
    }

    private void CheckTextForm(IParameterSymbol parameter, ITypeSymbol type)
    {
        if (!type.IsValue() && !type.IsValueList() && !type.OverridesToString())
        {
            findings.Flag(RouteRules.NoTextForm, parameter.FirstLocation(), parameter.Name, "a field", type.ToShortName(), "implement IFormattable, or pass a string");
        }
    }
}
