using System.ComponentModel;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Calls;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.CompilerServices;

/// <summary>For generated code: builds a request's target from the base address, a route and the query's arguments.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TargetBuilder
{
    internal const char NoOperator = '\0';

    private readonly ApiCall _call;
    private readonly ByteBuffer _route = new();
    private readonly ByteBuffer _query = new();
    private readonly SegmentGuard _guard = new();
    private readonly Expansion _expansion;
    private bool _hasUrl;

    internal TargetBuilder(ApiCall call)
    {
        _call = call;
        _expansion = new Expansion(call, _route, _guard);
        Query = new PairWriter(call, _query, Escaping.Component);
    }

    /// <summary>The pairs that follow any query of the base address and of the route.</summary>
    public PairWriter Query { get; }

    private ByteBuffer Output => _call.Request.Target;

    /// <summary>Adds text of the route that is already percent-encoded.</summary>
    public void Append(ReadOnlySpan<byte> literal) => _route.Write(literal);

    /// <summary>Leaves reserved characters and percent-escapes in the query's keys and values as they are.</summary>
    public void AllowReserved() => Query.Escaping = _call.Endpoint.IsRefitCompatible ? Escaping.ReservedAndPlus : Escaping.ReservedInQuery;

    /// <summary>Ends <see cref="AllowReserved"/>, for the pairs that follow.</summary>
    public void EscapeReserved() => Query.Escaping = Escaping.Component;

    /// <summary>Starts an expression of the route.</summary>
    public Expansion Expand(char @operator = NoOperator)
    {
        _expansion.Begin(@operator);
        return _expansion;
    }

    /// <summary>Ends the interface's prefix. Exactly one slash will join it to what follows.</summary>
    public void EndPrefix()
    {
        AppendPath(_route.Span);
        _route.Clear();
    }

    /// <summary>Adds the host or port of a tunnel's authority.</summary>
    public void AppendAuthority<T>(T value, [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        ArgumentNullException.ThrowIfNull(value, argument);
        var text = Encoding.UTF8.GetString(ValueText.Format(value, format: null, _call.Scratch, argument));
        var isBareIPv6 = text is not ['[', ..] && IPAddress.TryParse(text, out var address) && address.AddressFamily == AddressFamily.InterNetworkV6;

        if (isBareIPv6 && _route.Span is not [.., (byte)'['])
        {
            text = $"[{text}]";
        }

        _route.WriteUtf8(text);
    }

    /// <summary>Sends the call to a link in place of a route.</summary>
    public void SetUrl(string? url, [CallerArgumentExpression(nameof(url))] string? argument = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(url, argument);

        if (!Uri.TryCreate(url, UriKind.RelativeOrAbsolute, out var link))
        {
            throw new ArgumentException("The text is not a URL.", argument);
        }

        SetUrl(link, argument);
    }

    /// <summary>Sends the call to a link in place of a route.</summary>
    public void SetUrl(Uri? url, [CallerArgumentExpression(nameof(url))] string? argument = null)
    {
        ArgumentNullException.ThrowIfNull(url, argument);

        var from = _call.Base?.Uri ?? (url.IsAbsoluteUri && !url.IsFile ? url : throw BaseAddress.Missing(_call.Request.Template));

        // Only a base address can bring in a scheme of the HttpClient's own.
        if (!Uri.TryCreate(from, url, out var resolved) || !(Origin.IsHttp(resolved) || resolved.Scheme == _call.Base?.Uri.Scheme) || resolved.UserInfo.Length > 0)
        {
            throw new ArgumentException("The URL must be an http or https one, with no user name.", argument);
        }

        _hasUrl = true;
        _call.Request.Origin = Origin.OfAnyScheme(resolved);

        // A client with no address of its own can mean its headers and token only for those that it is given.
        _call.Request.Home ??= _call.Request.Origin;
        _route.WriteUtf8(resolved.PathAndQuery);
    }

    /// <summary>Sends the call to a link that a page gave. At the same origin, it keeps any key in the base address's query.</summary>
    public void Follow(PageCursor link)
    {
        ArgumentNullException.ThrowIfNull(link);
        _call.Request.Home ??= link.Home;
        SetUrl(link.Text, "token");

        if (_call.Base is not { Query.Length: > 0 } address || !address.Origin.Equals(_call.Request.Origin))
        {
            return;
        }

        var keys = Encoding.UTF8.GetString(_route.Span).Split('?', '&').Skip(1).Select(KeyOf).ToHashSet();
        _query.WriteUtf8(string.Join('&', Encoding.UTF8.GetString(address.Query).Split('&').Where(pair => !keys.Contains(KeyOf(pair)))));

        static string KeyOf(string pair) => Uri.UnescapeDataString(pair.Split('=')[0]);
    }

    internal void Finish()
    {
        if (_call.Request.Origin is null)
        {
            throw BaseAddress.Missing(_call.Request.Template);
        }

        if (_call.Request.IsTunnel)
        {
            FinishAuthority();
            return;
        }

        var route = _route.Span;
        var mark = route.IndexOf((byte)'?');
        var path = mark < 0 ? route : route[..mark];

        if (_hasUrl)
        {
            Output.Write(path);
        }
        else
        {
            AppendPath(path);
        }

        // A link is whole: it repeats whatever it needs of the base address's query.
        var separator = (byte)'?';
        AppendQuery(_hasUrl ? [] : _call.Base!.Query, ref separator);
        AppendQuery(mark < 0 ? [] : route[(mark + 1)..], ref separator);
        AppendQuery(_query.Span, ref separator);
    }

    internal void Clear()
    {
        _hasUrl = false;
        Query.Escaping = Escaping.Component;
        _route.Reset();
        _query.Reset();
        _guard.Clear();
    }

    private void FinishAuthority()
    {
        var problem = AuthorityRules.Check(_route.Span, requiresPort: true);

        if (problem != AuthorityProblem.None)
        {
            throw new ArgumentException($"The authority to connect to {AuthorityRules.Describe(problem)}.");
        }

        Output.Write(_route.Span);
    }

    private void AppendPath(ReadOnlySpan<byte> path)
    {
        _guard.Check(path);

        if (Output.IsEmpty)
        {
            Output.Write(_call.Base?.Path);
        }

        if (!path.IsEmpty)
        {
            Output.Truncate(Output.Span.TrimEnd((byte)'/').Length);
            Output.Write(path[0] == '/' ? [] : "/"u8);
            Output.Write(path);
        }
    }

    private void AppendQuery(ReadOnlySpan<byte> query, ref byte separator)
    {
        if (!query.IsEmpty)
        {
            Output.Write(separator);
            Output.Write(query);
            separator = (byte)'&';
        }
    }
}
