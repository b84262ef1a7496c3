using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HueClient;

/// <summary>
/// A bridge's certificate names no address, only the bridge's id, so the usual check of the host cannot work. This checks
/// the chain or a pin, and the id. What pairing does not know yet, the first connection fixes for all later ones.
/// </summary>
/// <param name="authoritiesPem">The roots that may have signed it, or null to go by the pin.</param>
/// <param name="pin">The SHA-256 of the one certificate to accept.</param>
/// <param name="bridgeId">Its common name, in either letter case.</param>
internal sealed class BridgeTrust(string? authoritiesPem, string? pin = null, string? bridgeId = null)
{
    private readonly Lock _gate = new();

    public string? AuthoritiesPem => authoritiesPem;

    public string? Pin { get; private set; } = pin;

    public string? BridgeId { get; private set; } = bridgeId;

    /// <summary>Why the last certificate was refused, as the end of a sentence.</summary>
    public string? Refusal { get; private set; }

    public SslClientAuthenticationOptions CreateTlsOptions()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };

        policy.CustomTrustStore.ImportFromPem(authoritiesPem);

        return new SslClientAuthenticationOptions
        {
            CertificateChainPolicy = policy,
            RemoteCertificateValidationCallback = (_, certificate, _, errors) => certificate is X509Certificate2 leaf && Accepts(leaf, errors),
        };
    }

    private bool Accepts(X509Certificate2 certificate, SslPolicyErrors errors)
    {
        var name = certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
        var fingerprint = certificate.GetCertHashString(HashAlgorithmName.SHA256);

        lock (_gate)
        {
            Refusal = FindFault(name, fingerprint, errors);

            if (Refusal is null)
            {
                BridgeId ??= name;
                Pin ??= authoritiesPem is null ? fingerprint : null;
            }

            return Refusal is null;
        }
    }

    private string? FindFault(string name, string fingerprint, SslPolicyErrors errors)
    {
        if (BridgeId is not null && !BridgeId.Equals(name, StringComparison.OrdinalIgnoreCase))
        {
            return $"is for '{name}', not for the bridge {BridgeId}";
        }

        if (authoritiesPem is not null)
        {
            return errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch ? null : "has expired, or is not signed by the authority given with --ca";
        }

        return Pin is null || Pin.Equals(fingerprint, StringComparison.OrdinalIgnoreCase) ? null : "is not the one that was pinned at pairing";
    }
}
