using System.Text.RegularExpressions;

namespace Plait.Cli;

/// <summary>Which fields a declaration can have.</summary>
internal static partial class HeaderNames
{
    /// <summary>Those that the method or the transport sets. OpenAPI itself says to ignore the first two.</summary>
    private static readonly string[] Derived =
    [
        "accept", "content-type", "content-length", "host", "connection", "keep-alive", "proxy-connection", "transfer-encoding", "upgrade", "te", "http2-settings",
    ];

    public static bool IsDerived(string name) => Derived.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static bool IsToken(string name) => Token().IsMatch(name);

    public static bool IsValue(string value) => value.All(character => character is >= ' ' and <= '~') && value == value.Trim();

    public static bool MayBeCredential(string name) => Credential().IsMatch(name);

    /// <summary>RFC 9110 §5.6.2.</summary>
    [GeneratedRegex(@"\A[-A-Za-z0-9!#$%&'*+.^_`|~]+\z")]
    private static partial Regex Token();

    [GeneratedRegex("authorization|cookie|key|token|secret|password", RegexOptions.IgnoreCase)]
    private static partial Regex Credential();
}
