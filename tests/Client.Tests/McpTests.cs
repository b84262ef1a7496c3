using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using ModelContextProtocol;
using ModelContextProtocol.Server;
using Plait.Servers;

namespace Plait.Tests;

public sealed record RpcRequest(string Method, object Params, [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? Id = null)
{
    public string Jsonrpc { get; } = "2.0";
}

public sealed record RpcMessage(int? Id, string? Method, JsonElement? Params, JsonElement? Result);

public sealed record RpcFailure(RpcError Error);

public sealed record RpcError(int Code, string Message);

[ApiClient, Headers("Accept: application/json, text/event-stream"), ErrorEvent<RpcFailure>, ErrorResponse<RpcFailure>]
public interface IMcp
{
    [Post("/mcp"), EventStream]
    IAsyncEnumerable<RpcMessage> Send(
        [Body] RpcRequest request,
        [Header("Mcp-Session-Id")] string? session,
        StreamOptions? options = null,
        CancellationToken cancellation = default);
}

/// <summary>A client of the Model Context Protocol's own server, which answers a POST with events, JSON or nothing.</summary>
public sealed class McpTests
{
    [Theory]
    [InlineData(HttpProtocols.Http2)]
    [InlineData(HttpProtocols.Http1)]
    public async Task A_session_with_a_tool_call(HttpProtocols protocol)
    {
        await using var server = await LocalKestrel.StartAppAsync(app => app.MapMcp("/mcp"), new() { Protocols = protocol, Services = AddServer });
        await using var transport = new Http2Transport(new() { Tls = TestCertificate.Trust() });
        var mcp = new McpClient(server.Address, new() { Transport = transport });
        string? session = null;

        var hello = new { ProtocolVersion = "2025-11-25", Capabilities = new { }, ClientInfo = new { Name = "test", Version = "1" } };
        var noteSession = new StreamOptions { OnOpened = (opened, _) => Task.FromResult(session = opened.Headers["mcp-session-id"]) };
        var welcome = await mcp.Send(new("initialize", hello, Id: 1), session, noteSession).SingleAsync();
        Assert.Equal("2025-11-25", welcome.Result?.GetProperty("protocolVersion").GetString());

        // 202
        Assert.Empty(await mcp.Send(new("notifications/initialized", new { }), session).ToListAsync());

        // Events
        var call = new { Name = "add", Arguments = new { A = 2, B = 3 }, _meta = new { ProgressToken = "p" } };
        var messages = await mcp.Send(new("tools/call", call, Id: 2), session).ToListAsync();
        Assert.Equal(["notifications/progress", null], messages.Select(message => message.Method));
        Assert.Equal("5", messages[1].Result?.GetProperty("content")[0].GetProperty("text").GetString());

        // An error in an event, and one in JSON with a status.
        var unknown = await Assert.ThrowsAsync<ApiException<RpcFailure>>(async () => await mcp.Send(new("no/such", new { }, Id: 3), session).ToListAsync());
        var expired = await Assert.ThrowsAsync<ApiException<RpcFailure>>(async () => await mcp.Send(new("ping", new { }, Id: 4), "expired").ToListAsync());
        Assert.Equal((200, -32601, 404), ((int)unknown.StatusCode, unknown.Error.Error.Code, (int)expired.StatusCode));
    }

    private static void AddServer(IServiceCollection services) => services
        .AddMcpServer()
        .WithHttpTransport(http => http.Stateless = false)
        .WithTools([McpServerTool.Create(AddAsync, new() { Name = "add" })]);

    private static async Task<int> AddAsync(int a, int b, McpServer server)
    {
        await server.NotifyProgressAsync(new("p"), new ProgressNotificationValue { Progress = 1 });
        return a + b;
    }
}
