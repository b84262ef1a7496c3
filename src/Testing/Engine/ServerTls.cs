using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Plait.Testing;

/// <summary>A self-signed certificate for loopback, and each side's options for it.</summary>
internal static class ServerTls
{
    public static X509Certificate2 CreateCertificate()
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Plait test server", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());

        // Windows cannot serve with a key that has never been imported.
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(7));
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), password: null);
    }

    public static SslServerAuthenticationOptions Serving(X509Certificate2 certificate) =>
        new() { ServerCertificate = certificate, ApplicationProtocols = [SslApplicationProtocol.Http2] };

    public static SslClientAuthenticationOptions Trusting(X509Certificate2 certificate) => new()
    {
        CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        },
    };
}
