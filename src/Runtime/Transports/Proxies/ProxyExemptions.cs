using System.Globalization;
using System.Net;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>The hosts that NO_PROXY names. It has no standard, so this takes what curl, Go or HttpClient takes.</summary>
internal sealed class ProxyExemptions(string? list)
{
    private readonly Entry[] _entries = Array.ConvertAll((list ?? "").Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries), Parse);

    public bool IsEmpty => _entries.Length == 0;

    public bool Covers(Origin origin)
    {
        var address = IPAddress.TryParse(origin.Host, out var literal) ? TcpDialer.Unmap(literal) : null;

        foreach (var entry in _entries)
        {
            // No name is looked up for this: a range covers only an origin that is given by its address.
            var coversHost = entry.Domain == "*" || (address is null ? entry.CoversName(origin.Host) : entry.Network?.Contains(address) == true);

            if (coversHost && (entry.Port ?? origin.Port) == origin.Port)
            {
                return true;
            }
        }

        return false;
    }

    private static Entry Parse(string text)
    {
        var (host, port) = SplitPort(text);
        var parts = host.Split('/', 2);

        if (!IPAddress.TryParse(parts[0], out var address))
        {
            var isOnlyBelow = host.StartsWith("*.", StringComparison.Ordinal);
            return new Entry(ToAscii((isOnlyBelow ? host[1..] : host).Trim('.')), isOnlyBelow, Network: null, port);
        }

        address = parts.Length == 1 ? TcpDialer.Unmap(address) : address;
        var range = $"{address}/{(parts is [_, var prefix] ? prefix : 8 * address.GetAddressBytes().Length)}";
        return new Entry(Domain: null, IsOnlyBelow: false, IPNetwork.TryParse(range, out var network) ? network : null, port);
    }

    /// <summary>An IPv6 address needs brackets to have a port.</summary>
    private static (string Host, int? Port) SplitPort(string text)
    {
        var colon = text.LastIndexOf(':');
        var canHavePort = colon > 0 && (text[colon - 1] == ']' || text.IndexOf(':', StringComparison.Ordinal) == colon);

        return canHavePort && int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? (text[..colon], port)
            : (text, null);
    }

    private static string ToAscii(string domain)
    {
        try
        {
            return new IdnMapping().GetAscii(domain);
        }
        catch (ArgumentException)
        {
            return domain;
        }
    }

    private sealed record Entry(string? Domain, bool IsOnlyBelow, IPNetwork? Network, int? Port)
    {
        public bool CoversName(string host)
        {
            var name = host.AsSpan().TrimEnd('.');

            if (Domain is not { Length: > 0 } || !name.EndsWith(Domain, StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }

            return name.Length == Domain.Length ? !IsOnlyBelow : name[^(Domain.Length + 1)] == '.';
        }
    }
}
