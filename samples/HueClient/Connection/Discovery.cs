using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Makaretu.Dns;

namespace HueClient;

internal sealed record FoundBridge(string Id, string Model, string Address);

/// <summary>Finds bridges by a one-shot mDNS query (RFC 6762 §5.1), which needs no share of port 5353.</summary>
internal static class Discovery
{
    private static readonly DomainName Service = "_hue._tcp.local";
    private static readonly IPEndPoint MulticastGroup = new(IPAddress.Parse("224.0.0.251"), 5353);

    /// <param name="responder">One host to ask, or null to ask every local network.</param>
    /// <param name="wait">How long answers are collected. With one host to ask, its first ends the wait.</param>
    /// <param name="cancellation">Cancels the search.</param>
    public static async Task<List<FoundBridge>> FindAsync(IPEndPoint? responder, TimeSpan wait, CancellationToken cancellation)
    {
        using var socket = new UdpClient(responder?.AddressFamily ?? AddressFamily.InterNetwork);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(wait);

        var query = new Message { Id = (ushort)Random.Shared.Next(1, ushort.MaxValue) };
        query.Questions.Add(new Question { Name = Service, Type = DnsType.PTR });
        await (responder is null ? AskNetworksAsync(socket, query.ToByteArray()) : socket.SendAsync(query.ToByteArray(), responder, cancellation).AsTask());

        var found = new HashSet<FoundBridge>();

        try
        {
            while (responder is null || found.Count == 0)
            {
                found.UnionWith(Read(await socket.ReceiveAsync(patience.Token)));
            }
        }
        catch (Exception error) when (error is SocketException || (error is OperationCanceledException && !cancellation.IsCancellationRequested))
        {
            // The time is up, or nothing listens at the one host.
        }

        return [.. found.OrderBy(bridge => bridge.Id, StringComparer.Ordinal)];
    }

    /// <summary>Anyone on the network can answer, with anything.</summary>
    internal static List<FoundBridge> Read(UdpReceiveResult packet)
    {
        List<ResourceRecord> records;

        try
        {
            var answer = (Message)new Message().Read(packet.Buffer);
            records = [.. answer.Answers, .. answer.AdditionalRecords];
        }
        catch (Exception)
        {
            return [];
        }

        return
        [
            .. from pointer in records.OfType<PTRRecord>()
               where pointer.Name == Service
               let text = records.OfType<TXTRecord>().Where(record => record.Name == pointer.DomainName).SelectMany(record => record.Strings).ToList()
               let service = records.OfType<SRVRecord>().FirstOrDefault(record => record.Name == pointer.DomainName)
               let host = records.OfType<ARecord>().FirstOrDefault(record => record.Name == service?.Target)?.Address ?? packet.RemoteEndPoint.Address
               select new FoundBridge(Value(text, "bridgeid="), Value(text, "modelid="), service is null or { Port: 443 } ? $"{host}" : $"{new IPEndPoint(host, service.Port)}"),
        ];
    }

    private static string Value(List<string> text, string key) => text.Find(entry => entry.StartsWith(key, StringComparison.OrdinalIgnoreCase))?[key.Length..] ?? "";

    private static async Task AskNetworksAsync(UdpClient socket, byte[] query)
    {
        var localAddresses = NetworkInterface.GetAllNetworkInterfaces()
            .Where(network => network is { OperationalStatus: OperationalStatus.Up, SupportsMulticast: true, NetworkInterfaceType: not NetworkInterfaceType.Loopback })
            .SelectMany(network => network.GetIPProperties().UnicastAddresses)
            .Where(local => local.Address.AddressFamily == AddressFamily.InterNetwork);

        // Bound here, as there may be no network whose send would bind it.
        socket.Client.Bind(new IPEndPoint(IPAddress.Any, 0));

        foreach (var local in localAddresses)
        {
            try
            {
                socket.Client.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, local.Address.GetAddressBytes());
                await socket.SendAsync(query, MulticastGroup);
            }
            catch (SocketException)
            {
                // A VPN or a virtual network may refuse multicast. The others are still asked.
            }
        }
    }
}
