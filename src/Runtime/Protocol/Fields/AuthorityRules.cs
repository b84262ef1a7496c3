namespace Plait.Protocol;

/// <summary>What is wrong with an authority, if anything.</summary>
internal enum AuthorityProblem
{
    None,
    Missing,
    HasScheme,
    HasPath,
    HasUserInfo,
    InvalidHost,
    InvalidPort,
}

/// <summary>
/// What an <c>:authority</c> may look like (RFC 9113 §8.3.1 and §8.5). The generator and the analyzers compile this
/// file too, so it keeps to .NET Standard 2.0.
/// </summary>
internal static class AuthorityRules
{
    /// <summary>Checks <c>host[:port]</c>. CONNECT has no default port, and so requires one (RFC 9110 §9.3.6).</summary>
    public static AuthorityProblem Check(ReadOnlySpan<byte> authority, bool requiresPort)
    {
        if (authority.IsEmpty)
        {
            return AuthorityProblem.Missing;
        }

        if (authority.IndexOfAny("/?#"u8) >= 0)
        {
            return authority.IndexOf("://"u8) >= 0 ? AuthorityProblem.HasScheme : AuthorityProblem.HasPath;
        }

        if (authority.IndexOf((byte)'@') >= 0)
        {
            return AuthorityProblem.HasUserInfo;
        }

        var colon = authority.LastIndexOf((byte)':');
        var hasPort = colon > authority.LastIndexOf((byte)']');

        if (!IsHost(hasPort ? authority.Slice(0, colon) : authority))
        {
            return AuthorityProblem.InvalidHost;
        }

        var isPortValid = hasPort ? IsPort(authority.Slice(colon + 1)) : !requiresPort;
        return isPortValid ? AuthorityProblem.None : AuthorityProblem.InvalidPort;
    }

    public static string Describe(AuthorityProblem problem) => problem switch
    {
        AuthorityProblem.Missing => "is missing",
        AuthorityProblem.HasScheme => "has a scheme",
        AuthorityProblem.HasPath => "has a path",
        AuthorityProblem.HasUserInfo => "has a user name",
        AuthorityProblem.InvalidHost => "has no valid host",
        _ => "has no valid port",
    };

    // RFC 3986 §3.2.2
    private static bool IsHost(ReadOnlySpan<byte> host)
    {
        var isLiteral = host.Length > 2 && host[0] == '[' && host[host.Length - 1] == ']';
        var punctuation = isLiteral ? ":.%-_~"u8 : "-._~%!$&'()*+,;="u8;

        foreach (var octet in isLiteral ? host.Slice(1, host.Length - 2) : host)
        {
            var isLetter = (octet | 0x20) is >= 'a' and <= 'z';

            if (!isLetter && !IsDigit(octet) && punctuation.IndexOf(octet) < 0)
            {
                return false;
            }
        }

        return !host.IsEmpty;
    }

    private static bool IsPort(ReadOnlySpan<byte> digits)
    {
        var port = 0;

        foreach (var octet in digits)
        {
            port = (port * 10) + (octet - '0');

            if (!IsDigit(octet) || port > ushort.MaxValue)
            {
                return false;
            }
        }

        return port > 0;
    }

    private static bool IsDigit(byte octet) => octet is >= (byte)'0' and <= (byte)'9';
}
