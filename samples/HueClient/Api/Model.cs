using System.Text.Json.Serialization;

namespace HueClient;

internal sealed record PairingRequest([property: JsonPropertyName("devicetype")] string DeviceType);

/// <summary>Has one of the two, and comes with status 200 either way.</summary>
internal sealed record PairingAnswer(Credentials? Success, PairingError? Error);

internal sealed record Credentials([property: JsonPropertyName("username")] string ApplicationKey);

internal sealed record PairingError(int Type, string Description)
{
    public const int LinkButtonNotPressed = 101;
}

/// <summary>The envelope of every CLIP v2 answer.</summary>
internal sealed record Reply<T>(T[] Data, ReplyError[] Errors);

internal sealed record ReplyError(string Description);

/// <summary>Any resource. It has only the parts that its type has, and in an event only those that changed.</summary>
internal sealed record Resource(string Id, string Type, Metadata? Metadata, Power? On, Dimming? Dimming);

internal sealed record Link(string Rid, string Rtype);

internal sealed record Metadata(string? Name);

internal sealed record Power(bool On);

internal sealed record Dimming(double Brightness);

internal sealed record LightUpdate(Power? On = null, Dimming? Dimming = null);

internal sealed record HueEvent(string Id, string Type, Resource[] Data);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(PairingRequest))]
[JsonSerializable(typeof(PairingAnswer[]))]
[JsonSerializable(typeof(Reply<Resource>))]
[JsonSerializable(typeof(Reply<Link>))]
[JsonSerializable(typeof(LightUpdate))]
[JsonSerializable(typeof(HueEvent[]))]
internal sealed partial class HueJson : JsonSerializerContext;
