namespace Plait.Protocol;

/// <summary>How far the message that a stream receives has come (RFC 9113 §8.1).</summary>
internal struct InboundMessage
{
    private long _declaredLength;
    private long _receivedLength;
    private RequestKind _request;

    private enum RequestKind
    {
        Ordinary,
        Head,
        Connect,
    }

    /// <summary>Whether the request's or the final response's header section has arrived.</summary>
    public bool HasHead { get; private set; }

    public int InformationalCount { get; set; }

    /// <summary>Whether the response can have no content, and any that comes all the same is dropped.</summary>
    public bool DropsContent { get; private set; }

    public readonly bool HasBegun => HasHead || InformationalCount > 0;

    /// <summary>The content that has been declared and has not arrived yet.</summary>
    public readonly long OutstandingLength => _declaredLength == MessageRules.UnknownLength ? 0 : _declaredLength - _receivedLength;

    /// <summary>Notes the request, whose method decides what the response's content-length means.</summary>
    public void ExpectResponseTo(FieldList request)
    {
        request.TryGet(":method"u8, out var method);

        if (method.SequenceEqual("HEAD"u8))
        {
            _request = RequestKind.Head;
        }
        else if (method.SequenceEqual("CONNECT"u8))
        {
            _request = RequestKind.Connect;
        }
    }

    public void OnRequest(long contentLength)
    {
        HasHead = true;
        _declaredLength = contentLength;
    }

    // RFC 9110 §6.4.1
    public void OnResponse(int status, long contentLength, bool dropsStrayContent)
    {
        HasHead = true;

        if (_request == RequestKind.Connect && status is >= 200 and < 300)
        {
            _declaredLength = MessageRules.UnknownLength;
        }
        else if (_request == RequestKind.Head || status is 204 or 304)
        {
            // Frameworks write a handler's result whatever the status or method, and frames keep that apart from the next response.
            DropsContent = dropsStrayContent;
            _declaredLength = dropsStrayContent ? MessageRules.UnknownLength : 0;
        }
        else
        {
            _declaredLength = contentLength;
        }
    }

    /// <summary>Counts content, and returns what is wrong with it, if anything (RFC 9113 §8.1.1).</summary>
    public string? OnContent(int length, bool isLast)
    {
        if (!HasHead)
        {
            return "DATA came before the header section";
        }

        _receivedLength += length;

        if (_declaredLength == MessageRules.UnknownLength)
        {
            return null;
        }

        if (_receivedLength > _declaredLength)
        {
            return $"the content is longer than the {_declaredLength} bytes expected";
        }

        return isLast && _receivedLength < _declaredLength
            ? $"the content ended after {_receivedLength} of {_declaredLength} bytes"
            : null;
    }
}
