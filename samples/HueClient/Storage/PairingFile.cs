using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HueClient;

/// <summary>What pairing leaves behind. README.md has the format. It has either a pin or authorities, so no file turns checking off.</summary>
internal sealed class PairingFile(Uri address, string bridgeId, string applicationKey, string? pin, string? authoritiesPem)
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public Uri Address => address;

    public string ApplicationKey => applicationKey;

    public static string DefaultFolder =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify), "plait-hue");

    public static string PathIn(string folder) => Path.Combine(folder, "pairing.json");

    /// <summary>Whether the text holds at least one certificate, and none that is damaged.</summary>
    public static bool HasCertificates(string? pem)
    {
        try
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPem(pem);
            return certificates.Count > 0;
        }
        catch (CryptographicException)
        {
            return false;
        }
    }

    public static PairingFile Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new CommandException(ExitCode.NotPaired, "No bridge is paired. Find yours with 'discover', and then run 'pair <address>'.");
        }

        var json = TextFile.ReadJson(path, ExitCode.NotPaired) as JsonObject ?? [];
        var version = json["version"] is JsonValue value && value.TryGetValue(out decimal number) ? number : throw Damaged("version");

        if (version != Version)
        {
            throw new CommandException(ExitCode.NotPaired, $"{path} has format version {version}, and this program reads version {Version}. Update it, or pair again.");
        }

        var pin = Text("certificateSha256");
        var authorities = Text("authorities");

        return new PairingFile(
            Uri.TryCreate(Text("address"), UriKind.Absolute, out var address) && address is { Scheme: "https", UserInfo: "" } ? address : throw Damaged("address"),
            Text("bridgeId") is { Length: > 0 } id ? id : throw Damaged("bridgeId"),
            Text("applicationKey") is { Length: > 0 } key && !key.AsSpan().ContainsAnyExceptInRange('!', '~') ? key : throw Damaged("applicationKey"),
            authorities is not null || pin is { Length: 64 } ? pin : throw Damaged("certificateSha256"),
            authorities is null || HasCertificates(authorities) ? authorities : throw Damaged("authorities"));

        string? Text(string name) => json[name] is JsonValue member && member.TryGetValue(out string? text) ? text.Trim() : null;

        CommandException Damaged(string name) => new(ExitCode.NotPaired, $"{path} has no valid \"{name}\". Mend it, or pair again.");
    }

    public BridgeTrust CreateTrust() => new(authoritiesPem, pin, bridgeId);

    public void Save(string path)
    {
        var json = new JsonObject
        {
            ["version"] = Version,
            ["address"] = address.ToString(),
            ["bridgeId"] = bridgeId,
            ["applicationKey"] = applicationKey,
            [authoritiesPem is null ? "certificateSha256" : "authorities"] = authoritiesPem ?? pin,
        };

        TextFile.WritePrivately(path, json.ToJsonString(Readable) + "\n");
    }
}
