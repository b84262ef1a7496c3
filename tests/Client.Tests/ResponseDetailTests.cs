using System.Net;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests;

public sealed class ResponseDetailsOverHttp2() : ResponseDetailTests(Way.Http2);

public sealed class ResponseDetailsOverFallback() : ResponseDetailTests(Way.Fallback);

public sealed class ResponseDetailsOverHttpClient() : ResponseDetailTests(Way.HttpClient);

[ApiClient]
public interface IDetails
{
    [Get("/pets/{id}")] Task<HttpResponseMessage> Message(int id, [Header("x-tenant")] string tenant = "north");

    [Get("/pets/{id}")] Task<HttpContent> Content(int id);

    [Get("/pets/{id}")] Task<ApiResponse<Pet>> Response(int id, string? key = null);

    [Get("/search"), AllowReserved] Task Search(string q);

    [Get("/search")] Task Mixed(string a, [AllowReserved] string b, string c);
}

public abstract class ResponseDetailTests(Way way) : ClientSuite(way)
{
    private DetailsClient Client => new(Address, Options);

    [Theory]
    [InlineData(200)]
    [InlineData(404)]
    public async Task A_message_is_given_whatever_its_status(int status)
    {
        Answer("""{"id":7}""", status: status);

        using var message = await Client.Message(7);

        Assert.Equal(((HttpStatusCode)status, "application/json"), (message.StatusCode, message.Content.Headers.ContentType?.MediaType));
        Assert.Equal((HttpMethod.Get, new Uri(Address, "/pets/7")), (message.RequestMessage!.Method, message.RequestMessage.RequestUri));
        Assert.Equal(["north"], message.RequestMessage.Headers.GetValues("x-tenant"));
        Assert.Equal("""{"id":7}""", await message.Content.ReadAsStringAsync());
        Assert.Equal("""{"id":7}""", await message.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task A_message_comes_before_its_body_and_a_cut_one_fails()
    {
        var cut = new TaskCompletionSource();

        Respond = async context =>
        {
            await context.Response.WriteAsync("part");
            await cut.Task;
            context.Abort();
        };

        using var message = await Client.Message(7).Soon();
        cut.SetResult();

        await Assert.ThrowsAnyAsync<HttpRequestException>(() => message.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Content_needs_a_success()
    {
        Answer("text", "text/plain");
        using var content = await Client.Content(7);
        Assert.Equal("text", await content.ReadAsStringAsync());

        Answer("no", "text/plain", status: 500);
        await Assert.ThrowsAsync<ApiException>(() => Client.Content(7));
    }

    [Fact]
    public async Task The_address_is_the_final_one_and_stays_out_of_the_message()
    {
        Respond = context =>
        {
            context.Response.Headers.Location = "/moved?key=secret";
            context.Response.Headers["x-tag"] = "a";
            return Answer(context, context.Request.Path == "/moved" ? 404 : 302, "application/json", Bytes.Of("""{"id":1,"name":"gone"}"""));
        };

        var response = await Client.Response(7);
        using var message = await Client.Message(7);
        var error = response.Error!;

        Assert.All([response.Uri, error.GetUri(), message.RequestMessage!.RequestUri], uri => Assert.Equal(new Uri(Address, "/moved?key=secret"), uri));
        Assert.Equal(("Not Found", "Not Found"), (response.ReasonPhrase, error.ReasonPhrase));
        Assert.DoesNotContain("secret", error.ToString(), StringComparison.Ordinal);
        Assert.True(response.Headers.TryGetValues("X-Tag", out var tags) && tags.Single() == "a");
        Assert.False(response.Headers.TryGetValues("X-None", out _));
        Assert.Equal(new Pet(1, "gone"), error.GetContentAs<Pet>());
        Assert.False(error.TryGetContentAs<int[]>(out _));
    }

    [Fact]
    public async Task The_final_address_has_the_fragment_of_a_redirect()
    {
        Respond = context =>
        {
            context.Response.Headers.Location = "/there#part";
            return Answer(context, Requests.Count == 1 ? 302 : 200, "application/json", Bytes.Of("{}"));
        };

        Assert.Equal($"{Address}there#part", (await Client.Response(7)).Uri?.AbsoluteUri);
    }

    [Fact]
    public async Task Reserved_characters_can_stay_but_a_value_cannot_start_another_pair()
    {
        await Client.Search("kind:dog,cat/%20 &admin=1+#");
        await Client.Response(7, "a:b");

        Assert.Equal(["/search?q=kind:dog,cat/%20%20%26admin%3D1%2B%23", "/pets/7?key=a%3Ab"], Requests.Select(request => request.Target));
    }

    [Fact]
    public async Task Reserved_characters_can_stay_in_one_parameter_alone()
    {
        await Client.Mixed(":%41", ":%41", ":%41");

        Assert.Equal("/search?a=%3A%2541&b=:%41&c=%3A%2541", Assert.Single(Requests).Target);
    }
}
