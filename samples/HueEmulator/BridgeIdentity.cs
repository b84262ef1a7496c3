using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HueEmulator;

/// <summary>A root and a leaf shaped like a real bridge's: ECDSA P-256, the bridge id as common name, and no SAN.</summary>
/// <param name="RootPem">The certificate authority.</param>
/// <param name="LeafPem">The bridge's certificate, and its private key.</param>
public sealed record BridgeIdentity(string RootPem, string LeafPem)
{
    /// <summary>A MAC address with fffe in its middle, as a real bridge's id is.</summary>
    public const string DefaultId = "001788fffe5a1a17";

    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    /// <param name="commonName">The bridge id, in the letter case that the certificate is to have.</param>
    public static BridgeIdentity Create(string commonName = DefaultId)
    {
        var now = DateTimeOffset.UtcNow;

        using var rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var rootRequest = new CertificateRequest("CN=root-bridge, O=Emulated Hue, C=NL", rootKey, HashAlgorithmName.SHA256);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        rootRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        rootRequest.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(rootRequest.PublicKey, critical: false));
        using var root = rootRequest.CreateSelfSigned(now.AddDays(-2), now.AddYears(11));

        // A Bridge Pro puts an OU after the common name.
        using var leafKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var leafRequest = new CertificateRequest($"OU=BSB003, CN={commonName}, O=Emulated Hue, C=NL", leafKey, HashAlgorithmName.SHA256);
        leafRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        leafRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        leafRequest.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([ServerAuthentication], critical: false));
        leafRequest.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(root, true, false));
        using var leaf = leafRequest.Create(root, now.AddDays(-1), now.AddYears(10), Convert.FromHexString(commonName));

        return new BridgeIdentity(root.ExportCertificatePem(), $"{leaf.ExportCertificatePem()}\n{leafKey.ExportPkcs8PrivateKeyPem()}");
    }

    internal X509Certificate2 LoadLeaf()
    {
        // TLS on Windows cannot use a key that is only in memory, but can use one that was loaded from PKCS #12.
        using var leaf = X509Certificate2.CreateFromPem(LeafPem, LeafPem);
        return X509CertificateLoader.LoadPkcs12(leaf.Export(X509ContentType.Pkcs12), password: null);
    }
}
