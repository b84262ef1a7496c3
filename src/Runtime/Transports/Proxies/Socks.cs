using System.Net;
using System.Net.Sockets;
using System.Text;
using Plait.Dialing;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>
/// Asks a SOCKS proxy for a connection: version 5 (RFC 1928 and RFC 1929), 4a or 4. The platform has this only inside
/// SocketsHttpHandler, which does not give the connection out.
/// </summary>
internal sealed class Socks(Stream stream, string scheme, Origin proxy, NetworkCredential? login)
{
    public const int DefaultPort = 1080;

    private const byte Connect = 1;
    private const byte NoAuthentication = 0;
    private const byte UserNameAndPassword = 2;
    private const byte IPv4 = 1;
    private const byte DomainName = 3;
    private const byte IPv6 = 4;

    /// <summary>GNOME writes a bare "socks" into ALL_PROXY, which browsers take for version 5.</summary>
    public static bool IsScheme(string scheme) => scheme is "socks" or "socks5" or "socks5h" or "socks4" or "socks4a";

    /// <summary>On success, the stream leads to <paramref name="origin"/>.</summary>
    /// <exception cref="Http2Exception">The proxy refused, or is not what its scheme says.</exception>
    public Task ConnectAsync(Origin origin, CancellationToken cancellation)
    {
        var address = IPAddress.TryParse(origin.Host, out var literal) ? TcpDialer.Unmap(literal) : null;
        return scheme is "socks4" or "socks4a" ? ConnectBy4Async(origin, address, cancellation) : ConnectBy5Async(origin, address, cancellation);
    }

    private async Task ConnectBy5Async(Origin origin, IPAddress? address, CancellationToken cancellation)
    {
        await AuthenticateAsync(cancellation).ConfigureAwait(false);

        byte[] destination = address switch
        {
            null => [DomainName, .. WithLength(origin.Host, "host name")],
            { AddressFamily: AddressFamily.InterNetwork } => [IPv4, .. address.GetAddressBytes()],
            _ => [IPv6, .. address.GetAddressBytes()],
        };

        var reply = await AskAsync([5, Connect, 0, .. destination, .. PortOf(origin)], replyLength: 2, cancellation).ConfigureAwait(false);
        CheckVersion(reply[0] == 5);

        if (reply[1] != 0)
        {
            throw Refusal(origin, DescribeReply(reply[1]));
        }

        // The address that the proxy bound is of no use, but the origin's bytes start only after it.
        var bound = await ReadAsync(3, cancellation).ConfigureAwait(false);
        CheckVersion(bound[1] is IPv4 or IPv6 or DomainName);

        var restOfAddress = bound[1] switch
        {
            IPv4 => 3,
            IPv6 => 15,
            _ => bound[2],
        };

        await ReadAsync(restOfAddress + sizeof(ushort), cancellation).ConfigureAwait(false);
    }

    private async Task AuthenticateAsync(CancellationToken cancellation)
    {
        byte[] greeting = login is null ? [5, 1, NoAuthentication] : [5, 2, NoAuthentication, UserNameAndPassword];
        var choice = await AskAsync(greeting, replyLength: 2, cancellation).ConfigureAwait(false);
        CheckVersion(choice[0] == 5);

        if (choice[1] == NoAuthentication)
        {
            return;
        }

        if (login is null)
        {
            throw Failure(Http2ErrorKind.ProxyAuthenticationRequired, "wants credentials; give them in its URL, or in IWebProxy.Credentials");
        }

        if (choice[1] != UserNameAndPassword)
        {
            throw Failure(Http2ErrorKind.ProxyAuthenticationRequired, "wants another kind of credentials than a user name and password");
        }

        byte[] credentials = [1, .. WithLength(login.UserName, "user name"), .. WithLength(login.Password, "password")];
        var verdict = await AskAsync(credentials, replyLength: 2, cancellation).ConfigureAwait(false);

        if (verdict[1] != 0)
        {
            throw Failure(Http2ErrorKind.ProxyAuthenticationRequired, "does not take the credentials that it was given");
        }
    }

    private async Task ConnectBy4Async(Origin origin, IPAddress? address, CancellationToken cancellation)
    {
        if (address is null && scheme == "socks4")
        {
            address = await ResolveAsync(origin, cancellation).ConfigureAwait(false);
        }

        if (address is { AddressFamily: not AddressFamily.InterNetwork })
        {
            throw Failure(Http2ErrorKind.InvalidProxy, "speaks version 4, which cannot reach an IPv6 address");
        }

        var user = Terminated(login?.UserName ?? "");

        // In 4a, the address 0.0.0.1 says that a name follows.
        byte[] destination = address is null ? [0, 0, 0, 1, .. user, .. Terminated(origin.Host)] : [.. address.GetAddressBytes(), .. user];
        var reply = await AskAsync([4, Connect, .. PortOf(origin), .. destination], replyLength: 8, cancellation).ConfigureAwait(false);
        CheckVersion(reply[1] is >= 90 and <= 93);

        if (reply[1] != 90)
        {
            throw reply[1] == 91
                ? Refusal(origin, "the request was rejected or failed")
                : Failure(Http2ErrorKind.ProxyAuthenticationRequired, "does not take the user name that it was given");
        }
    }

    private static async Task<IPAddress> ResolveAsync(Origin origin, CancellationToken cancellation)
    {
        try
        {
            var addresses = await Dns.GetHostAddressesAsync(origin.Host, AddressFamily.InterNetwork, cancellation).ConfigureAwait(false);
            return addresses is [var first, ..] ? first : throw new SocketException((int)SocketError.NoData);
        }
        catch (SocketException error)
        {
            throw Dialer.Unresolved(origin, error);
        }
    }

    // RFC 1928 §6
    private static string DescribeReply(byte code) => code switch
    {
        1 => "a general failure",
        2 => "its rules do not allow it",
        3 => "the network is unreachable",
        4 => "the host is unreachable",
        5 => "the connection was refused",
        6 => "the time ran out",
        8 => "it does not take that type of address",
        _ => $"reply {code}",
    };

    private static byte[] PortOf(Origin origin) => [(byte)(origin.Port >> 8), (byte)origin.Port];

    private byte[] WithLength(string text, string what)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        return bytes.Length <= byte.MaxValue ? [(byte)bytes.Length, .. bytes] : throw Failure(Http2ErrorKind.InvalidProxy, $"cannot be sent a {what} of over 255 bytes");
    }

    private byte[] Terminated(string text) =>
        text.Contains('\0', StringComparison.Ordinal) ? throw Failure(Http2ErrorKind.InvalidProxy, "cannot be sent a name with NUL in it") : [.. Encoding.UTF8.GetBytes(text), 0];

    private async Task<byte[]> AskAsync(byte[] message, int replyLength, CancellationToken cancellation)
    {
        await stream.WriteAsync(message, cancellation).ConfigureAwait(false);
        await stream.FlushAsync(cancellation).ConfigureAwait(false);
        return await ReadAsync(replyLength, cancellation).ConfigureAwait(false);
    }

    private async Task<byte[]> ReadAsync(int length, CancellationToken cancellation)
    {
        var bytes = new byte[length];
        await stream.ReadExactlyAsync(bytes, cancellation).ConfigureAwait(false);
        return bytes;
    }

    private void CheckVersion(bool isAsExpected)
    {
        if (!isAsExpected)
        {
            throw Failure(Http2ErrorKind.InvalidProxy, $"does not answer as a {scheme} proxy does");
        }
    }

    private Http2Exception Refusal(Origin origin, string why) => Failure(Http2ErrorKind.ProxyRefused, $"did not connect to {origin.HostAndPort}: {why}");

    private Http2Exception Failure(Http2ErrorKind kind, string what) =>
        new Fault(kind, $"The SOCKS proxy {proxy.HostAndPort} {what}.") { IsUnprocessed = true }.ToException();
}
