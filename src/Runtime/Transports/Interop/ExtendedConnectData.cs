namespace Plait.Transports;

/// <summary>
/// The keys that SocketsHttpHandler puts in <see cref="Exception.Data"/> when an extended CONNECT cannot be sent. YARP and
/// ClientWebSocket look for them, to know that an HTTP/1.1 upgrade is worth a try.
/// </summary>
internal static class ExtendedConnectData
{
    public const string NoHttp2 = "HTTP2_ENABLED";

    private const string NotEnabled = "SETTINGS_ENABLE_CONNECT_PROTOCOL";

    public static void AddTo(Http2Exception error)
    {
        if (error.Fault.IsRuledOutBySettings)
        {
            error.Data[NotEnabled] = false;
        }
        else if (error.Kind is Http2ErrorKind.ExtendedConnectUnavailable or Http2ErrorKind.TlsFailed)
        {
            error.Data[NoHttp2] = false;
        }
    }
}
