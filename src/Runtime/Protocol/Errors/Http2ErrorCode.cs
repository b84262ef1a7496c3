namespace Plait;

/// <summary>The codes of RST_STREAM and GOAWAY frames (RFC 9113 §7). A peer may also send one that has no name here.</summary>
public enum Http2ErrorCode : long
{
    /// <summary>NO_ERROR: a graceful end.</summary>
    NoError = 0x0,

    /// <summary>PROTOCOL_ERROR: a violation that has no code of its own.</summary>
    ProtocolError = 0x1,

    /// <summary>INTERNAL_ERROR: the sender failed.</summary>
    InternalError = 0x2,

    /// <summary>FLOW_CONTROL_ERROR: a window was overrun or overflowed.</summary>
    FlowControlError = 0x3,

    /// <summary>SETTINGS_TIMEOUT: SETTINGS were not acknowledged in time.</summary>
    SettingsTimeout = 0x4,

    /// <summary>STREAM_CLOSED: a frame followed the end of its stream.</summary>
    StreamClosed = 0x5,

    /// <summary>FRAME_SIZE_ERROR: a frame had an invalid size.</summary>
    FrameSizeError = 0x6,

    /// <summary>REFUSED_STREAM: the stream was turned away before any processing.</summary>
    RefusedStream = 0x7,

    /// <summary>CANCEL: the stream is no longer needed.</summary>
    Cancel = 0x8,

    /// <summary>COMPRESSION_ERROR: a field block could not be decoded.</summary>
    CompressionError = 0x9,

    /// <summary>CONNECT_ERROR: the connection behind a tunnel broke.</summary>
    ConnectError = 0xA,

    /// <summary>ENHANCE_YOUR_CALM: the peer causes excessive load.</summary>
    EnhanceYourCalm = 0xB,

    /// <summary>INADEQUATE_SECURITY: the TLS version or cipher suite is too weak.</summary>
    InadequateSecurity = 0xC,

    /// <summary>HTTP_1_1_REQUIRED: the request must be made over HTTP/1.1.</summary>
    Http11Required = 0xD,
}
