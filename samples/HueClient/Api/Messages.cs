using System.Text.Json.Serialization;

namespace HueClient;

internal sealed record BridgeConfig([property: JsonPropertyName("bridgeid")] string BridgeId, string Name, string Swversion);

internal sealed record PairingRequest([property: JsonPropertyName("devicetype")] string DeviceType);

/// <summary>Has one of the two, and comes with status 200 either way.</summary>
internal sealed record PairingAnswer(Credentials? Success, PairingError? Error);

internal sealed record Credentials([property: JsonPropertyName("username")] string ApplicationKey);

internal sealed record PairingError(int Type, string Description)
{
    public const int LinkButtonNotPressed = 101;
}

/// <summary>The envelope of every CLIP v2 answer. With status 207, a write is accepted and still has errors.</summary>
internal sealed record Reply<T>(T?[]? Data, ReplyError?[]? Errors)
{
    public List<string> Reasons => [.. (Errors ?? []).Select(error => error?.Description).OfType<string>()];
}

internal sealed record ReplyError(string? Description);

internal sealed record LightCommand(Power? On = null, Dimming? Dimming = null, Colour? Color = null, ColourTemperature? ColorTemperature = null);

internal sealed record SceneCommand(Recall Recall);

internal sealed record Recall(string Action = "active");

/// <summary>The type is "update", "add", "delete", or one that a later bridge brings.</summary>
internal sealed record HueEvent(string Type, Resource?[]? Data);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    AllowOutOfOrderMetadataProperties = true)]
[JsonSerializable(typeof(BridgeConfig))]
[JsonSerializable(typeof(PairingRequest))]
[JsonSerializable(typeof(PairingAnswer[]))]
[JsonSerializable(typeof(Reply<Resource>))]
[JsonSerializable(typeof(Reply<Link>))]
[JsonSerializable(typeof(LightCommand))]
[JsonSerializable(typeof(SceneCommand))]
[JsonSerializable(typeof(HueEvent[]))]
internal sealed partial class HueJson : JsonSerializerContext;
