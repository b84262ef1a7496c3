using System.Buffers;
using System.Text;
using Plait.Protocol;

namespace Plait.Testing;

/// <summary>A request as the server saw it.</summary>
public sealed class TestRequest
{
    private readonly Lock _gate = new();
    private readonly ArrayBufferWriter<byte> _body = new();
    private readonly int _maxBodySize;
    private bool _isBodyCut;

    internal TestRequest(FieldList fields, int maxBodySize)
    {
        _maxBodySize = maxBodySize;
        Method = fields.GetString(":method"u8)!;
        Authority = fields.GetString(":authority"u8) ?? fields.GetString("host"u8) ?? "";
        Target = fields.GetString(":path"u8) ?? Authority;
        Protocol = fields.GetString(":protocol"u8);
        Headers = HeaderList.CopyOf(fields);
    }

    /// <summary>The method, such as GET.</summary>
    public string Method { get; }

    /// <summary>The host and port that the client named.</summary>
    public string Authority { get; }

    /// <summary>The path and query as they were sent, or the authority of a plain CONNECT.</summary>
    public string Target { get; }

    /// <summary>The protocol of an extended CONNECT, such as <c>websocket</c>.</summary>
    public string? Protocol { get; }

    /// <summary>The header section.</summary>
    public HeaderList Headers { get; }

    /// <summary>The trailer section, once it has arrived.</summary>
    public HeaderList Trailers { get; internal set; } = HeaderList.Empty;

    /// <summary>As much of the body as has arrived.</summary>
    /// <exception cref="InvalidOperationException">It is longer than <see cref="TestServerOptions.MaxRecordedBodySize"/>.</exception>
    public ReadOnlyMemory<byte> Body
    {
        get
        {
            lock (_gate)
            {
                return _isBodyCut
                    ? throw new InvalidOperationException($"The body is over {_maxBodySize} bytes. Raise TestServerOptions.MaxRecordedBodySize, or read TestExchange.Body.")
                    : _body.WrittenMemory;
            }
        }
    }

    /// <summary><see cref="Body"/> as UTF-8.</summary>
    public string Text => Encoding.UTF8.GetString(Body.Span);

    /// <summary>The method and the target.</summary>
    public override string ToString() => $"{Method} {Target}";

    internal void Record(ReadOnlySpan<byte> data)
    {
        lock (_gate)
        {
            _isBodyCut |= data.Length > _maxBodySize - _body.WrittenCount;
            _body.Write(_isBodyCut ? [] : data);
        }
    }
}
