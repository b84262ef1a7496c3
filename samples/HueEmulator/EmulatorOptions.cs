using System.Security.Authentication;
using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>The defaults are what is known of real bridges. What is not known of them is a switch.</summary>
public sealed record EmulatorOptions
{
    /// <summary>The home, or null for a built-in one.</summary>
    public JsonArray? Resources { get; init; }

    /// <summary>A loopback port, or 0 for any.</summary>
    public int Port { get; init; }

    public BridgeIdentity Identity { get; init; } = BridgeIdentity.Create();

    /// <summary>The application keys that are paired already.</summary>
    public IReadOnlyCollection<string> Keys { get; init; } = [];

    public Action<string>? OnPaired { get; init; }

    /// <summary>Whether pairing needs no press of the link button.</summary>
    public bool IsButtonHeld { get; init; }

    public int RequestsPerConnection { get; init; } = 1000;

    /// <summary>The shortest time between two messages of the event stream.</summary>
    public TimeSpan BatchInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How many messages are kept for Last-Event-ID.</summary>
    public int ReplayDepth { get; init; } = 15;

    /// <summary>Whether an open event stream takes one of the three places for calls.</summary>
    public bool StreamCountsAsCall { get; init; }

    public SslProtocols TlsVersions { get; init; } = SslProtocols.None;

    public int MaxConcurrentStreams { get; init; } = 128;
}
