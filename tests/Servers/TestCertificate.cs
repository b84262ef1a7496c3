using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Plait.Servers;

/// <summary>A self-signed certificate for loopback, made once for the process.</summary>
public static class TestCertificate
{
    private static readonly ECDsa Key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public static X509Certificate2 Server { get; } = Create("localhost");

    public static X509Certificate2 Create(string commonName)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(commonName);
        names.AddIpAddress(IPAddress.Loopback);
        names.AddIpAddress(IPAddress.IPv6Loopback);

        var request = new CertificateRequest($"CN={commonName}", Key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());

        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(7));
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
    }

    /// <summary>Trusts <see cref="Server"/> alone, and checks the host's name as usual.</summary>
    public static SslClientAuthenticationOptions Trust() => new()
    {
        CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { Server },
            RevocationMode = X509RevocationMode.NoCheck,
        },
    };

    /// <summary>Writes cert.pem and key.pem.</summary>
    public static void WriteTo(string directory)
    {
        File.WriteAllText(Path.Combine(directory, "cert.pem"), Server.ExportCertificatePem());
        File.WriteAllText(Path.Combine(directory, "key.pem"), Key.ExportPkcs8PrivateKeyPem());
    }
}
