using System.Net.Security;
using System.Net.Sockets;
using System.Text.Json;
using Benchmarks;

// No HTTP client at all: what is left is the platform's share of the other programs.
var address = new Uri(args[0]);
using var tcp = new TcpClient();
await tcp.ConnectAsync(address.Host, address.Port);

await using var tls = new SslStream(tcp.GetStream());
await tls.AuthenticateAsClientAsync(address.Host);
await tls.WriteAsync("GET /pets/7 HTTP/1.0\r\n\r\n"u8.ToArray());

using var response = new MemoryStream();
await tls.CopyToAsync(response);

var message = response.ToArray().AsSpan();
JsonSerializer.Deserialize(message[message.IndexOf("\r\n\r\n"u8)..], PetJson.Default.Pet)!.Check();
