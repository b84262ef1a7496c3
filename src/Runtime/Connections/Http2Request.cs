using System.Text;
using Plait.Connections;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait;

/// <summary>The header section of a request on an <see cref="Http2Connection"/>. It is checked when it is sent.</summary>
public sealed class Http2Request
{
    /// <summary>Describes a request.</summary>
    /// <param name="method">The request method.</param>
    /// <param name="path">The path and query, percent-encoded. Null for a plain CONNECT.</param>
    public Http2Request(HttpMethod method, string? path)
    {
        ArgumentNullException.ThrowIfNull(method);
        Method = method;
        Path = path;
        HasBody = method == HttpMethod.Connect;
    }

    /// <summary>The <c>:method</c>.</summary>
    public HttpMethod Method { get; }

    /// <summary>The <c>:path</c>.</summary>
    public string? Path { get; }

    /// <summary>The <c>:scheme</c>. The default is the connection's, or none for a plain CONNECT.</summary>
    public string? Scheme { get; init; }

    /// <summary>The <c>:authority</c>. The default is the connection's. A plain CONNECT must give the host and port to reach.</summary>
    public string? Authority { get; init; }

    /// <summary>The <c>:protocol</c> of an extended CONNECT (RFC 8441).</summary>
    public string? Protocol { get; init; }

    /// <summary>The other fields.</summary>
    public IReadOnlyList<HeaderField> Headers { get; init => field = Require.NotNull(value); } = [];

    /// <summary>The priority to ask for (RFC 9218).</summary>
    public Http2Priority? Priority { get; init; }

    /// <summary>
    /// Whether the stream stays open for a body or trailers, until <see cref="Http2Stream.CompleteAsync"/>. The default is
    /// false, except for CONNECT.
    /// </summary>
    public bool HasBody { get; init; }

    internal static FieldList ToFieldList(IEnumerable<HeaderField> fields)
    {
        var list = new FieldList();

        foreach (var field in fields)
        {
            list.Add(field.Name, field.Value, field.IsNeverIndexed);
        }

        return list;
    }

    internal void Compose(FieldList destination, Origin origin, IReadOnlyCollection<string> neverIndexed)
    {
        var isTunnel = Method == HttpMethod.Connect && Protocol is null;
        var fields = ToFieldList(Headers);

        if (Priority is { } priority)
        {
            fields.Remove("priority"u8);
            fields.Add("priority"u8, priority.ToString());
        }

        var head = new RequestHead
        {
            Method = Method.Method,
            Scheme = Scheme is null && !isTunnel ? origin.Scheme : Encoding.UTF8.GetBytes(Scheme ?? ""),
            Authority = Authority is null && !isTunnel ? origin.Authority : Encoding.UTF8.GetBytes(Authority ?? ""),
            Path = Encoding.UTF8.GetBytes(Path ?? ""),
            Protocol = Protocol,
        };

        head.Compose(destination, fields, neverIndexed);
    }
}
