using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Azure.Identity;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Plait.Docs.AuthenticationPage;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>The recipes of docs/authentication.md, against issuers and servers on loopback.</summary>
public sealed partial class AuthenticationTests
{
    private const string Rex = "Pet { Id = 7, Name = Rex }\n";

    private readonly List<string> _seen = [];

    [Fact]
    public async Task A_credential_of_azure()
    {
        await using var server = await LocalKestrel.StartAppAsync(
            app =>
            {
                app.MapGet("/tenant/v2.0/.well-known/openid-configuration", (HttpRequest request) => new { token_endpoint = $"https://{request.Host}/tenant/oauth2/v2.0/token" });
                app.MapPost("/tenant/oauth2/v2.0/token", IssueAsync);
                MapShop(app, request => $"{request.Headers.Authorization}");
            },
            new KestrelSetup { Protocols = Microsoft.AspNetCore.Server.Kestrel.Core.HttpProtocols.Http1AndHttp2 });

        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = TestCertificate.Trust(), UseProxy = false }) { BaseAddress = server.Address };
        var settings = new ClientSecretCredentialOptions { AuthorityHost = server.Address, DisableInstanceDiscovery = true, Transport = new Azure.Core.Pipeline.HttpClientTransport(http) };
        var pets = new PetsClient(http, new ApiOptions { TokenProvider = AzureTokens.For(new ClientSecretCredential("tenant", "shop", "secret", settings), "api://shop/.default") });

        await pets.Get(7);
        await pets.Get(7);

        Assert.Equal(["client_credentials api://shop/.default", "Bearer issued", "Bearer issued"], _seen);
    }

    [Fact]
    public async Task Client_credentials()
    {
        var output = await ExampleTests.RunAsync<Examples>(
            app =>
            {
                app.MapPost("/token", IssueAsync);
                MapShop(app, request => $"{request.Headers.Authorization}");
            },
            example => example.RunOAuthClientCredentials());

        Assert.Equal(Rex, output);
        Assert.Equal(["client_credentials pets", "Bearer issued"], _seen);
    }

    [Fact]
    public async Task Api_keys()
    {
        await ExampleTests.RunAsync<Examples>(app => MapShop(app, request => $"{request.Headers["X-Api-Key"]}{request.QueryString}"), example => example.RunAPIKeys());

        Assert.Equal(["key", "?api_key=key"], _seen);
    }

    // RFC 7616 §3.4.1
    [Fact]
    public async Task Digest()
    {
        var output = await ExampleTests.RunAsync<Examples>(
            app => app.Run(async context =>
            {
                var given = Parameter().Matches($"{context.Request.Headers.Authorization}").ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);
                var proof = given.Count == 0 ? null : Hash($"{Hash("kim:shop:secret")}:n:{given["nc"]}:{given["cnonce"]}:auth:{Hash("POST:/pets")}");

                context.Response.StatusCode = proof is not null && proof == given["response"] ? 200 : 401;
                context.Response.Headers.WWWAuthenticate = "Digest realm=\"shop\", nonce=\"n\", qop=\"auth\", algorithm=SHA-256";
                await context.Response.Body.WriteAsync(await context.Request.Body.ReadAllAsync());
            }),
            example => example.RunDigestAndWindows());

        Assert.Equal(Rex, output);
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [GeneratedRegex(@"(\w+)=""?([^"",]*)")]
    private static partial Regex Parameter();

    private async Task IssueAsync(HttpContext context)
    {
        var form = await context.Request.ReadFormAsync();
        _seen.Add($"{form["grant_type"]} {form["scope"]}");
        await context.Response.WriteAsJsonAsync(new { access_token = "issued", token_type = "Bearer", expires_in = 3600 });
    }

    private void MapShop(WebApplication app, Func<HttpRequest, string> observe) => app.MapGet("/pets/{id}", (int id, HttpRequest request) =>
    {
        _seen.Add(observe(request));
        return new Pet(id, "Rex");
    });
}
