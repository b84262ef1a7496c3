using System.Net.Security;
using System.Security.Cryptography.X509Certificates;

namespace HueClient;

/// <summary>A bridge's certificate names no address, only the bridge's id, so the usual check of the host cannot work.</summary>
internal static class BridgeTrust
{
    /// <summary>Accepts only a certificate that <paramref name="root"/> signed, and whose common name is the id.</summary>
    public static SslClientAuthenticationOptions For(string bridgeId, X509Certificate2 root) => new()
    {
        CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { root },
            RevocationMode = X509RevocationMode.NoCheck,
        },
        RemoteCertificateValidationCallback = (_, certificate, _, errors) =>
            errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateNameMismatch
            && certificate is X509Certificate2 leaf
            && bridgeId.Equals(leaf.GetNameInfo(X509NameType.SimpleName, forIssuer: false), StringComparison.OrdinalIgnoreCase),
    };
}
