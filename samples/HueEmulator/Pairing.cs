using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>The link button, and the application keys that it has let out.</summary>
internal sealed class Pairing
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<string, bool> _keys = new();
    private DateTimeOffset _pressedAt = DateTimeOffset.MinValue;

    public void PressLinkButton() => _pressedAt = DateTimeOffset.UtcNow;

    public bool Knows(string? key) => key is not null && _keys.ContainsKey(key);

    /// <summary>The answer to POST /api, which has status 200 either way.</summary>
    public JsonArray Answer()
    {
        if (DateTimeOffset.UtcNow - _pressedAt > Window)
        {
            var error = new JsonObject { ["type"] = 101, ["address"] = "", ["description"] = "link button not pressed" };
            return [new JsonObject { ["error"] = error }];
        }

        var key = RandomNumberGenerator.GetHexString(40, lowercase: true);
        _keys[key] = true;
        return [new JsonObject { ["success"] = new JsonObject { ["username"] = key } }];
    }
}
