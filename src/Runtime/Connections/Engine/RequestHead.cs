using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Connections;

/// <summary>The pseudo-headers of a request (RFC 9113 §8.3.1). An empty one is left out.</summary>
internal readonly ref struct RequestHead
{
    public required ReadOnlySpan<char> Method { get; init; }

    public required ReadOnlySpan<byte> Authority { get; init; }

    public ReadOnlySpan<byte> Scheme { get; init; }

    public ReadOnlySpan<byte> Path { get; init; }

    public ReadOnlySpan<char> Protocol { get; init; }

    /// <summary>Copies fields as HTTP/2 sends them: names in lower case, and credentials never indexed.</summary>
    public static void AppendFields(FieldList destination, FieldList fields, IReadOnlyCollection<string> neverIndexed)
    {
        foreach (var field in fields)
        {
            var isSensitive = field.IsNeverIndexed || IsCredential(field) || (neverIndexed.Count > 0 && IsListed(field, neverIndexed));
            destination.AddInLowerCase(field with { IsNeverIndexed = isSensitive });
        }
    }

    /// <summary>Writes the whole header section. A Host field takes the place of the authority.</summary>
    public void Compose(FieldList destination, FieldList fields, IReadOnlyCollection<string> neverIndexed)
    {
        foreach (var field in fields)
        {
            if (field.IsPseudo)
            {
                throw Fault.UnsentRequest($"the pseudo-header '{PeerText.Printable(field.Name)}' is set as a field").ToException();
            }
        }

        var hasHost = fields.TryGet("host"u8, out var host);
        destination.Add(":method"u8, Method);
        AddUnlessEmpty(destination, ":scheme"u8, Scheme);
        destination.Add(":authority"u8, hasHost ? host : Authority);
        AddUnlessEmpty(destination, ":path"u8, Path);

        if (!Protocol.IsEmpty)
        {
            destination.Add(":protocol"u8, Protocol);
        }

        AppendFields(destination, fields, neverIndexed);

        if (hasHost)
        {
            destination.Remove("host"u8);
        }
    }

    private static void AddUnlessEmpty(FieldList destination, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value)
    {
        if (!value.IsEmpty)
        {
            destination.Add(name, value);
        }
    }

    private static bool IsCredential(Field field) =>
        field.HasName("authorization"u8) || field.HasName("proxy-authorization"u8) || field.HasName("cookie"u8);

    private static bool IsListed(Field field, IReadOnlyCollection<string> names)
    {
        foreach (var name in names)
        {
            if (Ascii.EqualsIgnoreCase(field.Name, name))
            {
                return true;
            }
        }

        return false;
    }
}
