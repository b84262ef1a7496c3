using System.Text;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>A field as it is written: in an attribute, or as an argument of the connection API.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Value">Its value, if that is a constant.</param>
/// <param name="Location">The name, or the whole line.</param>
internal sealed record WrittenField(string Name, string? Value, Location? Location)
{
    public Location? ValueLocation { get; init; }

    /// <summary>Whether it is a line of [Headers], which can be removed or rewritten with no harm to the rest.</summary>
    public bool IsLine { get; init; }

    /// <summary>Whether it only removes an outer header.</summary>
    public bool IsRemoval => IsLine && Value is null;
}

internal enum FieldSection
{
    Headers,
    PlainConnectHeaders,
    ExtendedConnectHeaders,
    WebSocketHeaders,
    Trailers,
}

/// <summary>Applies the runtime's own field rules to the fields of one section.</summary>
/// <param name="findings">Where faults go.</param>
/// <param name="section">The section.</param>
/// <param name="isLowLevel">Whether the fields go to the connection API, which sends UTF-8 and derives no length.</param>
internal sealed class FieldChecker(Findings findings, FieldSection section, bool isLowLevel = false)
{
    private static readonly Regex CredentialName =
        new("(authorization|^cookie|(api|app|application|access|subscription)[-_]?key|token|secret|password)$", RegexOptions.CultureInvariant);

    private readonly HashSet<string> _seen = [];

    /// <summary>Returns false for a field that cannot be sent.</summary>
    public bool Check(WrittenField field)
    {
        if (!CheckName(field) || !CheckValue(field))
        {
            return false;
        }

        if (!field.IsRemoval)
        {
            CheckUse(field);
        }

        return true;
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static Place Removable(WrittenField field) => new(field.Location, field.IsLine ? Fix.Remove($"'{field.Name}'") : null);

    private bool CheckName(WrittenField field)
    {
        var name = field.Name.ToLowerInvariant();

        if (section == FieldSection.PlainConnectHeaders && name is ":scheme" or ":path")
        {
            findings.Reject(ConnectRules.SchemeOrPathOnConnect, Removable(field), $"'{name}'");
        }
        else if (name == ":protocol")
        {
            var problem = section == FieldSection.Headers ? "goes only with CONNECT and a path" : "needs a path, and is no field";
            findings.Reject(ConnectRules.MisplacedProtocol, Removable(field), problem, "set Protocol on a CONNECT that has a path");
        }
        else if (name.StartsWith(":", StringComparison.Ordinal) && FieldRules.IsToken(Bytes(name.Substring(1))))
        {
            findings.Reject(HeaderRules.PseudoHeader, Removable(field), field.Name);
        }
        else if (!FieldRules.IsToken(Bytes(name)))
        {
            var advice = field.IsLine ? "write \"Name: value\"" : "write the name alone";
            findings.Reject(HeaderRules.InvalidField, field.Location, $"A field's name is letters, digits and !#$%&'*+-.^_`|~, with no blank or colon; {advice}");
        }
        else
        {
            return true;
        }

        return false;
    }

    private bool CheckValue(WrittenField field)
    {
        if (field.Value is null || (isLowLevel ? FieldRules.IsValidValue(Bytes(field.Value)) : FieldRules.IsPortableValue(Bytes(field.Value))))
        {
            return true;
        }

        var allowed = isLowLevel ? "have no control character, and no blank at either end" : "be printable ASCII";
        findings.Reject(HeaderRules.InvalidField, field.ValueLocation ?? field.Location, $"The value of '{field.Name}' must {allowed}; remove or encode the rest");
        return false;
    }

    private void CheckUse(WrittenField field)
    {
        var name = field.Name.ToLowerInvariant();
        var isConnect = section is not (FieldSection.Headers or FieldSection.Trailers);

        if (section == FieldSection.Trailers && FieldRules.IsForbiddenInTrailers(Bytes(name)))
        {
            findings.Reject(HeaderRules.ForbiddenTrailer, field.Location, field.Name);
        }
        else if (FieldRules.IsConnectionSpecific(Bytes(name), Bytes(field.Value ?? "trailers")))
        {
            var te = new Place(field.ValueLocation ?? field.Location, field.IsLine ? Fix.Write("TE: trailers") : null);
            findings.Reject(name == "te" ? HeaderRules.InvalidTe : HeaderRules.ConnectionSpecificField, name == "te" ? te : Removable(field), field.Name);
        }
        else if (section == FieldSection.WebSocketHeaders && name.StartsWith("sec-websocket-", StringComparison.Ordinal))
        {
            var advice = name == "sec-websocket-protocol" ? "set Subprotocols, in the attribute or in WebSocketSettings" : "remove it";
            findings.Reject(ConnectRules.MisusedWebSocket, field.Location, $"handshake sets '{field.Name}' itself; {advice}");
        }
        else if (isConnect && name == "content-length")
        {
            findings.Reject(ConnectRules.ContentOnConnect, Removable(field), "a Content-Length");
        }
        else if (!_seen.Add(name) && (FieldRules.IsSingleValued(Bytes(name)) || !(field.IsLine || isLowLevel)))
        {
            // Of two parameters for any one header, the second would silently replace the first.
            findings.Reject(HeaderRules.RepeatedField, Removable(field), field.Name);
        }
        else if (name == "host" || (name == "content-length" && !isLowLevel))
        {
            findings.Flag(HeaderRules.DerivedField, Removable(field), field.Name, name == "host" ? "the address" : "the body");
        }
        else if (IsCredential(name, field.Value))
        {
            findings.Flag(HeaderRules.HardCodedCredential, field.ValueLocation ?? field.Location, field.Name);
        }
    }

    /// <summary>A scheme alone asks for the token provider's token, and a flag such as "no-check" is no key.</summary>
    private static bool IsCredential(string name, string? value) =>
        value is not null
        && CredentialName.IsMatch(name)
        && (name.EndsWith("authorization", StringComparison.Ordinal) ? value.Contains(" ") || value.Length > 12 : value.Length > 0 && !IsFlag(value));

    private static bool IsFlag(string value) => value.ToLowerInvariant() is "0" or "1" or "true" or "false" or "none" or "fetch" or "no-check" or "nocheck";
}
