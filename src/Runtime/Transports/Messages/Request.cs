using System.Text;
using Plait.Buffers;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>A demand for one version of HTTP.</summary>
internal enum VersionDemand
{
    None,
    Http2,
    Http11,
}

/// <param name="ConstantSubprotocols">Those that the source code names, which are no secret, and so follow any redirect.</param>
internal sealed record WebSocketOffer(string? ConstantSubprotocols);

/// <summary>A request as bytes, for any transport. It must stay as it is until its response is disposed.</summary>
internal sealed class Request
{
    public const string WebSocketProtocol = "websocket";

    private AttemptCounter? _attempts;

    public string Method { get; set; } = "GET";

    public Origin Origin { get; set; } = null!;

    /// <summary>The origin that the client's own headers and token are for.</summary>
    public Origin? Home { get; set; }

    /// <summary>The proxy that forwards this request to its origin, if one does.</summary>
    public Origin? Forwarder { get; set; }

    /// <summary>The encoded path and query, or for a tunnel the authority to connect to.</summary>
    public ByteBuffer Target { get; } = new();

    /// <summary>The fragment of the address, with its '#'. It is never sent.</summary>
    public string? Fragment { get; set; }

    /// <summary>The route before its values were put in, for telemetry.</summary>
    public string? Template { get; set; }

    /// <summary>The <c>:protocol</c> of an extended CONNECT (RFC 8441).</summary>
    public string? Protocol { get; set; }

    public VersionDemand Version { get; set; }

    /// <summary>How many redirects led to this request.</summary>
    public int RedirectCount { get; init; }

    /// <summary>Made when it is first needed, which a call that is sent once and not traced is spared.</summary>
    public AttemptCounter Attempts
    {
        get => _attempts ??= new AttemptCounter();
        set => _attempts = value;
    }

    /// <summary>How many attempts came before the latest of this request, for whatever reason.</summary>
    public int ResendCount { get; set; }

    public ITimeLimit? TimeLimit { get; set; }

    public FieldList Fields { get; } = new();

    /// <summary>The body, if <see cref="HasContent"/>.</summary>
    public ByteBuffer Content { get; } = new();

    public bool HasContent { get; set; }

    /// <summary>A body that is produced while it is sent, in place of <see cref="Content"/>.</summary>
    public StreamedBody? StreamedBody { get; set; }

    /// <summary>The token provider's credentials that this request should not carry again.</summary>
    public byte[]? StaleCredentials { get; set; }

    /// <summary>Whether the caller removed the Authorization header, so that no token is added either.</summary>
    public bool IsAnonymous { get; set; }

    /// <summary>Set on a generated client's extended CONNECT, which may become an HTTP/1.1 upgrade.</summary>
    public WebSocketOffer? WebSocket { get; set; }

    public bool HasBody => HasContent || StreamedBody is not null;

    public long? BodyLength => HasContent ? Content.Length : StreamedBody?.Length;

    public bool CanBeSentAgain => StreamedBody?.CanBeSentAgain ?? true;

    /// <summary>For a resend that HttpClient would not make, and whose failure would hide the server's answer.</summary>
    public bool IsSafeToSendAgain => StreamedBody is not { LatestUpload: not null, IsKnownToReplay: false };

    /// <summary>RFC 9110 §9.2.1.</summary>
    public bool HasSafeMethod => Method is "GET" or "HEAD" or "OPTIONS" or "TRACE";

    public bool IsConnect => Method == "CONNECT";

    /// <summary>A plain CONNECT, which has no scheme and no path (RFC 9113 §8.5).</summary>
    public bool IsTunnel => IsConnect && Protocol is null;

    /// <summary>Whether a successful response turns into a duplex stream.</summary>
    public bool OpensStream => IsConnect || (Version == VersionDemand.Http11 && Fields.Contains("upgrade"u8));

    /// <summary>Whom a connection for this request is made to. As in HttpClient, TLS goes by a Host header.</summary>
    public Origin NextHop => Forwarder ?? (!IsTunnel && Fields.GetString("host"u8) is { } host ? Origin.ForHost(host) : Origin);

    public void CountAttempt() => ResendCount = Attempts.Begin();

    public void SetUri(Uri uri)
    {
        Origin = Origin.Of(uri);
        Fragment = uri.Fragment.Length > 0 ? uri.Fragment : null;
        Target.Clear();
        Target.WriteUtf8(uri.PathAndQuery is { Length: > 0 } target ? target : "/");
    }

    public Uri ToUri() => ToUri(Origin, IsTunnel ? "/" : Encoding.UTF8.GetString(Target.Span));

    public static Uri ToUri(Origin origin, string target)
    {
        var uri = new Uri($"{origin}{target}");

        // The exact form is a last resort, since several members of Uri throw on it.
        return uri.PathAndQuery == target
            ? uri
            : new Uri($"{origin}{target}", new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
    }

    /// <summary>A copy that shares nothing that can be reused. A streamed body is the same in both.</summary>
    public Request Clone()
    {
        var clone = new Request
        {
            Attempts = Attempts,
            TimeLimit = TimeLimit,
            Method = Method,
            Origin = Origin,
            Home = Home,
            Template = Template,
            Protocol = Protocol,
            Version = Version,
            HasContent = HasContent,
            StreamedBody = StreamedBody,
            StaleCredentials = StaleCredentials,
            IsAnonymous = IsAnonymous,
            WebSocket = WebSocket,
        };

        clone.Target.Write(Target.Span);
        clone.Fields.CopyFrom(Fields);
        clone.Content.Write(Content.Span);
        return clone;
    }

    public void Clear()
    {
        _attempts = null;
        ResendCount = 0;
        Origin = null!;
        Home = null;
        Template = null;
        Protocol = null;
        Version = VersionDemand.None;
        IsAnonymous = false;
        WebSocket = null;
        HasContent = false;
        StreamedBody = null;
        Target.Reset();
        Fields.Reset();
        Content.Reset();
    }
}
