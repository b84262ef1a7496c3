using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>The link button, and the application keys that it has let out.</summary>
internal sealed class Pairing(EmulatorOptions options)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    private readonly ConcurrentBag<string> _keys = [.. options.Keys];
    private DateTimeOffset _pressedAt = DateTimeOffset.MinValue;

    public void PressLinkButton() => _pressedAt = DateTimeOffset.UtcNow;

    public bool Knows(string? key) => _keys.Contains(key);

    /// <summary>The answer to POST /api, which has status 200 whatever it says.</summary>
    public JsonArray Answer(JsonObject request)
    {
        if (request.Text("devicetype") is not { Length: > 0 and <= 40 })
        {
            return Error(7, "invalid value for parameter, devicetype");
        }

        if (!options.IsButtonHeld && DateTimeOffset.UtcNow - _pressedAt > Window)
        {
            return Error(101, "link button not pressed");
        }

        var key = RandomNumberGenerator.GetHexString(40, lowercase: true);
        _keys.Add(key);
        options.OnPaired?.Invoke(key);
        return new JsonArray(new JsonObject { ["success"] = new JsonObject { ["username"] = key } });
    }

    private static JsonArray Error(int type, string description) =>
        new(new JsonObject { ["error"] = new JsonObject { ["type"] = type, ["address"] = "", ["description"] = description } });
}
