using Plait.Protocol;

namespace Plait;

/// <summary>How a client would like a response to be scheduled (RFC 9218 §4).</summary>
public sealed record Http2Priority
{
    /// <summary>From 0, the most urgent, to 7. The default is 3.</summary>
    public int Urgency { get; init => field = Require.Between(value, 0, 7); } = 3;

    /// <summary>Whether the response is of use before it is whole, so that it may share the link with others as urgent.</summary>
    public bool IsIncremental { get; init; }

    /// <summary>The value of the Priority field.</summary>
    public override string ToString() => IsIncremental ? $"u={Urgency}, i" : $"u={Urgency}";
}
