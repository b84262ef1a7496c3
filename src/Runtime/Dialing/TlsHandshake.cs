using System.Net.Security;

namespace Plait.Dialing;

/// <summary>Runs TLS over a stream, offering the given protocols by ALPN (RFC 7301).</summary>
internal static class TlsHandshake
{
    /// <summary>Takes over <paramref name="transport"/>, and disposes it on failure.</summary>
    public static async ValueTask<SslStream> RunAsync(
        Stream transport,
        string host,
        SslClientAuthenticationOptions template,
        List<SslApplicationProtocol> protocols,
        CancellationToken cancellation)
    {
        var tls = new BatchingTlsStream(transport);

        try
        {
            await tls.AuthenticateAsClientAsync(Copy(template, host, protocols), cancellation).ConfigureAwait(false);
            return tls;
        }
        catch
        {
            await tls.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>The user's options serve every origin, so each handshake changes a copy.</summary>
    internal static SslClientAuthenticationOptions Copy(
        SslClientAuthenticationOptions template,
        string host,
        List<SslApplicationProtocol> protocols)
    {
        var copy = new SslClientAuthenticationOptions
        {
            TargetHost = string.IsNullOrEmpty(template.TargetHost) ? host : template.TargetHost,
            ApplicationProtocols = protocols,
            AllowRenegotiation = template.AllowRenegotiation,
            AllowTlsResume = template.AllowTlsResume,

            // Building a chain adds the server's certificates to the policy's extra store.
            CertificateChainPolicy = template.CertificateChainPolicy?.Clone(),
            CertificateRevocationCheckMode = template.CertificateRevocationCheckMode,
            CipherSuitesPolicy = template.CipherSuitesPolicy,
            ClientCertificateContext = template.ClientCertificateContext,
            ClientCertificates = template.ClientCertificates,
            EnabledSslProtocols = template.EnabledSslProtocols,
            EncryptionPolicy = template.EncryptionPolicy,
            LocalCertificateSelectionCallback = template.LocalCertificateSelectionCallback,
            RemoteCertificateValidationCallback = template.RemoteCertificateValidationCallback,
        };

        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            copy.AllowRsaPkcs1Padding = template.AllowRsaPkcs1Padding;
            copy.AllowRsaPssPadding = template.AllowRsaPssPadding;
        }

        return copy;
    }
}
