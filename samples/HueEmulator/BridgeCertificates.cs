using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HueEmulator;

/// <summary>A root and a leaf shaped like a real bridge's: ECDSA P-256, the bridge id as common name, and no SAN.</summary>
internal sealed class BridgeCertificates : IDisposable
{
    private static readonly Oid ServerAuthentication = new("1.3.6.1.5.5.7.3.1");

    public BridgeCertificates(string bridgeId)
    {
        var now = DateTimeOffset.UtcNow;

        using var rootKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var rootRequest = new CertificateRequest("CN=root-bridge, O=Emulated Hue, C=NL", rootKey, HashAlgorithmName.SHA256);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        rootRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        rootRequest.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(rootRequest.PublicKey, critical: false));
        using var root = rootRequest.CreateSelfSigned(now.AddDays(-2), now.AddYears(11));

        using var leafKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var leafRequest = new CertificateRequest($"CN={bridgeId}, O=Emulated Hue, C=NL", leafKey, HashAlgorithmName.SHA256);
        leafRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        leafRequest.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        leafRequest.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([ServerAuthentication], critical: false));
        leafRequest.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(root, true, false));
        using var leaf = leafRequest.Create(root, now.AddDays(-1), now.AddYears(10), Convert.FromHexString(bridgeId));
        using var leafWithKey = leaf.CopyWithPrivateKey(leafKey);

        Root = X509CertificateLoader.LoadCertificate(root.RawData);

        // TLS on Windows cannot use a key that is only in memory, but can use one that was loaded from PKCS #12.
        Leaf = X509CertificateLoader.LoadPkcs12(leafWithKey.Export(X509ContentType.Pkcs12), password: null);
    }

    public X509Certificate2 Root { get; }

    public X509Certificate2 Leaf { get; }

    public void Dispose()
    {
        Root.Dispose();
        Leaf.Dispose();
    }
}
