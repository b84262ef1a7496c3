using System.Text;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Generator;

/// <summary>Reads the headers and trailers of one method, by the same rules that the runtime applies.</summary>
internal sealed class FieldReader(Findings findings, bool isConnect)
{
    /// <summary>Reads one symbol's [Headers]. Lines of one name become one (RFC 9110 §5.3).</summary>
    public List<ConstantHeader> ReadConstants(ISymbol symbol)
    {
        var headers = new List<ConstantHeader>();

        foreach (var line in symbol.PlaitAttributes("HeadersAttribute").SelectMany(attribute => attribute.Strings()))
        {
            if (ReadLine(line) is not { } header)
            {
                continue;
            }

            var index = headers.FindIndex(other => other.Name.Equals(header.Name, StringComparison.OrdinalIgnoreCase));

            if (index < 0)
            {
                headers.Add(header);
            }
            else
            {
                var separator = header.Name.Equals("cookie", StringComparison.OrdinalIgnoreCase) ? "; " : ", ";
                var isJoined = headers[index].Value is not null && header.Value is not null;
                headers[index] = isJoined ? headers[index] with { Value = headers[index].Value + separator + header.Value } : header;
            }
        }

        return headers;
    }

    public FieldArgument ReadArgument(IParameterSymbol parameter, ParameterRole role, AttributeData attribute)
    {
        var argument = parameter.ToIdentifier();
        var name = attribute.String(0);

        if (role == ParameterRole.HeaderCollection)
        {
            if (parameter.Type.GetShape() != Shape.Entries || parameter.Type.EntryTypes()?.Key.SpecialType != SpecialType.System_String)
            {
                const string Problem = "is a [HeaderCollection], so it must be a dictionary such as IDictionary<string, string>";
                findings.Reject(Rules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, Problem);
            }

            return new FieldArgument(FieldKind.HeaderCollection, "", argument);
        }

        var lateType = role == ParameterRole.Trailer ? parameter.Type.ArgumentOf("System", "Func") : null;
        CheckTextForm(parameter, lateType ?? parameter.Type);

        if (role == ParameterRole.Authorize)
        {
            if (name.Value.Length > 0 && !FieldRules.IsToken(Bytes(name.Value)))
            {
                findings.Reject(Rules.InvalidField, name.Location, "An authentication scheme is one word, such as \"Bearer\"");
            }

            return new FieldArgument(FieldKind.Authorization, name.Value, argument);
        }

        CheckName(name.Value, name.Location);

        var kind = role == ParameterRole.Header ? FieldKind.Header : lateType is null ? FieldKind.Trailer : FieldKind.LateTrailer;
        return new FieldArgument(kind, name.Value, argument, attribute.Value("Format") as string);
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private ConstantHeader? ReadLine(SourceString line)
    {
        // The name of a pseudo-header starts with a colon of its own.
        var nameStart = line.Value.Length - line.Value.TrimStart(' ').Length;
        var colon = line.Value.IndexOf(':', Math.Min(nameStart + 1, line.Value.Length));
        var name = (colon < 0 ? line.Value : line.Value.Substring(0, colon)).Trim(' ');
        var value = colon < 0 ? null : line.Value.Substring(colon + 1).Trim(' ', '\t');

        if (!CheckName(name, line.Location))
        {
            return null;
        }

        if (value is not null && !FieldRules.IsPortableValue(Bytes(value)))
        {
            findings.Reject(Rules.InvalidField, line.Location, $"The value of '{name}' must be printable ASCII; remove or encode the rest");
        }

        return new ConstantHeader(name, value);
    }

    private bool CheckName(string name, Location? location)
    {
        var lowerCase = name.ToLowerInvariant();

        if (isConnect && lowerCase is ":scheme" or ":path")
        {
            findings.Reject(Rules.SchemeOrPathOnConnect, location, $"'{lowerCase}'");
        }
        else if (isConnect && lowerCase == "content-length")
        {
            findings.Reject(Rules.ContentOnConnect, location, "a Content-Length");
        }
        else if (name.StartsWith(":", StringComparison.Ordinal) && FieldRules.IsToken(Bytes(name.Substring(1))))
        {
            findings.Reject(Rules.PseudoHeader, location, name);
        }
        else if (!FieldRules.IsToken(Bytes(name)))
        {
            findings.Reject(Rules.InvalidField, location, "A field's name is letters, digits and !#$%&'*+-.^_`|~, with no blank or colon; write \"Name: value\" in [Headers] and \"Name\" in [Header]");
        }
        else
        {
            return true;
        }

        return false;
    }

    private void CheckTextForm(IParameterSymbol parameter, ITypeSymbol type)
    {
        if (type.GetShape() is not (Shape.Text or Shape.TextList) && !type.OverridesToString())
        {
            findings.Flag(Rules.NoTextForm, parameter.FirstLocation(), parameter.Name, "a field", type.ToShortName(), "implement IFormattable, or pass a string");
        }
    }
}
