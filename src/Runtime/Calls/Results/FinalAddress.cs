using System.Text;
using Plait.Dialing;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>The address that answered, after any redirects. It becomes a <see cref="Uri"/> only if somebody asks.</summary>
internal sealed class FinalAddress
{
    private readonly Origin _origin;
    private readonly string _target;
    private readonly string? _fragment;
    private Uri? _uri;

    public FinalAddress(Request sent, Response response)
    {
        var last = response.RedirectedRequest ?? sent;
        _uri = response.RedirectedRequest is null ? response.RequestMessage?.RequestUri : null;
        _origin = last.Origin;
        _target = _uri is not null || last.IsTunnel ? "/" : Encoding.UTF8.GetString(last.Target.Span);
        _fragment = last.Fragment;
    }

    public Uri Uri => _uri ??= _fragment is null ? Request.ToUri(_origin, _target) : new Uri($"{_origin}{_target}{_fragment}");
}
