using Microsoft.CodeAnalysis;

namespace Plait.Tests;

public sealed class ConnectRuleTests
{
    [Theory]
    [InlineData("""[Connect(⟦PLT001|""⟧)] Task<Stream> Open();""")]
    [InlineData("""[⟦PLT001|Connect⟧] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT001|" "⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT002|"{host}"⟧)] Task<Stream> Open(string host);""")]
    [InlineData("""[Connect(⟦PLT002|"example.com"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT002|"{name}.example.com"⟧)] Task<Stream> Open(string name);""")]
    [InlineData("""[Connect(⟦PLT002|"example.com:70000"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT002|":443"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT002|"https://{host}:443"⟧)] Task<Stream> Open(string host);""")]
    [InlineData("""[Connect(⟦PLT002|"{host}:443/path"⟧)] Task<Stream> Open(string host);""")]
    [InlineData("""[Connect(⟦PLT002|"/path"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT002|"user@example.com:443"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1"), Headers("X-A: b", ⟦PLT003|":path: /"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1"), Headers(⟦PLT003|":SCHEME:https"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1")] Task<Stream> Open([Header(⟦PLT003|":Path"⟧)] string path);""")]
    [InlineData("""[Connect("a:1")] Task<Stream> Open(int ⟦PLT003|page⟧);""")]
    [InlineData("""[Request("connect", "a:1"), Headers(⟦PLT003|":path: /"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1")] Task<Stream> Open([⟦PLT004|Body⟧] string text);""")]
    [InlineData("""[Connect("a:1"), Headers(⟦PLT004|"Content-Length: 0"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Get, Headers(⟦PLT006|":protocol: websocket"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1"), Headers(⟦PLT006|":PROTOCOL: websocket"⟧)] Task<Stream> Open();""")]
    [InlineData("""[Connect(⟦PLT006|"a:1"⟧, Protocol = "websocket")] Task<Stream> Open();""")]
    [InlineData("""[Connect("a:1")] ⟦PLT005|Task<string>⟧ Open();""")]
    [InlineData("""[WebSocket("/chat")] ⟦PLT007|Task<Stream>⟧ Open();""")]
    [InlineData("""[WebSocket("/chat")] Task<WebSocketChannel<int, int>> Open([⟦PLT007|Body⟧] string text);""")]
    [InlineData("""[WebSocket("/chat"), Headers(⟦PLT007|"sec-websocket-KEY: a"⟧)] Task<WebSocketChannel<int, int>> Open();""")]
    [InlineData("""[WebSocket("/chat", Subprotocols = ⟦PLT007|["a, b"]⟧)] Task<WebSocketChannel<int, int>> Open();""")]
    public async Task Misuse_is_a_build_error(string member) =>
        Assert.Equal(DiagnosticSeverity.Error, Assert.Single(await Marked.CheckAsync(Marked.InClient(member))).Severity);

    [Fact]
    public Task A_header_of_the_interface_counts_too() => Marked.CheckAsync("""
        [ApiClient, Headers(⟦PLT003|":scheme: https"⟧)]
        public interface IProxy { [Connect("a:1")] Task<Stream> One(); [Connect("a:2")] Task<Stream> Two(); }
        """);

    [Theory]
    [InlineData("""[Connect("{host}:443"), Headers("Proxy-Authorization")] Task<Stream> Open(string host, CancellationToken token);""")]
    [InlineData("""[Connect("{host}:{port}")] ValueTask<Stream> Open(string host, int port);""")]
    [InlineData("""[Connect("{authority}")] Task<Stream> Open(string authority);""")]
    [InlineData("""[Connect("/udp/{host}", Protocol = "connect-udp")] Task<Stream> Open(string host, int port);""")]
    [InlineData("""[Connect("[::1]:22")] Task<ApiResponse<Stream>> Open();""")]
    [InlineData("""[WebSocket("/chat/{room}", Subprotocols = ["a", "b"])] Task<System.Net.WebSockets.WebSocket> Open(string room, int since);""")]
    [InlineData("""[WebSocket] ValueTask<WebSocketChannel<string, byte[]>> Open(WebSocketSettings? settings, CancellationToken token);""")]
    public Task Correct_use_gets_no_diagnostic(string member) => Marked.CheckAsync(Marked.InClient(member));
}
