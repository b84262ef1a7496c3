using System.Net;
using System.Net.Sockets;
using Makaretu.Dns;

namespace HueEmulator;

/// <summary>Answers one-shot mDNS queries (RFC 6762 §6.7) as a bridge does, but on a loopback port and not on the network.</summary>
internal sealed class MdnsResponder : IDisposable
{
    private static readonly DomainName Service = "_hue._tcp.local";

    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0));

    public MdnsResponder(string bridgeId, int httpsPort)
    {
        _ = RespondAsync(bridgeId, httpsPort);
    }

    public IPEndPoint EndPoint => (IPEndPoint)_socket.Client.LocalEndPoint!;

    public void Dispose() => _socket.Dispose();

    private static Message Answer(Message query, string bridgeId, int httpsPort)
    {
        var instance = new DomainName([$"Hue Bridge - {bridgeId[^6..].ToUpperInvariant()}", .. Service.Labels]);
        DomainName host = $"{bridgeId}.local";

        var answer = query.CreateResponse();
        answer.Answers.Add(new PTRRecord { Name = Service, DomainName = instance });
        answer.AdditionalRecords.Add(new SRVRecord { Name = instance, Target = host, Port = (ushort)httpsPort });
        answer.AdditionalRecords.Add(new TXTRecord { Name = instance, Strings = [$"bridgeid={bridgeId}", "modelid=BSB003"] });
        answer.AdditionalRecords.Add(new ARecord { Name = host, Address = IPAddress.Loopback });
        return answer;
    }

    private async Task RespondAsync(string bridgeId, int httpsPort)
    {
        try
        {
            while (true)
            {
                var packet = await _socket.ReceiveAsync();
                var query = (Message)new Message().Read(packet.Buffer);

                if (query.Questions.Exists(question => question.Name == Service))
                {
                    await _socket.SendAsync(Answer(query, bridgeId, httpsPort).ToByteArray(), packet.RemoteEndPoint);
                }
            }
        }
        catch (Exception error) when (error is ObjectDisposedException or SocketException)
        {
            // The bridge has stopped.
        }
    }
}
