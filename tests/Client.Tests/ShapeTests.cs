using System.Net.Http.Headers;
using System.Runtime.Serialization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Plait.Tests;

public sealed class ShapesOverHttp2() : ShapeTests(Way.Http2);

public sealed class ShapesOverFallback() : ShapeTests(Way.Fallback);

public sealed class ShapesOverHttpClient() : ShapeTests(Way.HttpClient);

public sealed record Search(string Text, [property: IgnoreDataMember] string Secret);

[JsonConverter(typeof(Converter))]
public sealed record Unreadable
{
    private sealed class Converter : JsonConverter<Unreadable>
    {
        public override Unreadable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new FormatException();

        public override void Write(Utf8JsonWriter writer, Unreadable value, JsonSerializerOptions options) => throw new FormatException();
    }
}

[ApiClient]
public interface IShapes
{
    [Get] Task Find(Search search);

    [Get] Task Cookies([Header("Cookie")] string[] cookies);

    [Get, Headers("Authorization")] Task Anonymous();

    [Post] Task Implied(Dictionary<string, int> counts);

    [Post] Task Segment([Body] ArraySegment<byte> bytes);

    [Post, Headers("Content-Type: a/declared")] Task Content([Body] HttpContent content);

    [Get] Task<ReadOnlyMemory<byte>> Memory();
}

/// <summary>The less common shapes of arguments and results.</summary>
public abstract class ShapeTests(Way way) : ClientSuite(way)
{
    private ShapesClient Api => new(Address, Options);

    [Fact]
    public async Task An_ignored_member_stays_out_of_the_query()
    {
        await Api.Find(new Search("cat", "hidden"));

        Assert.Equal("/?Text=cat", Last.Target);
    }

    [Fact]
    public async Task Cookies_are_joined_by_semicolons()
    {
        await Api.Cookies(["a=1", "b=2"]);

        Assert.Equal("a=1; b=2", Last["cookie"]);
    }

    [Fact]
    public async Task A_method_that_removes_Authorization_gets_no_token()
    {
        var api = new ShapesClient(Address, new() { Transport = Transport, TokenProvider = new(_ => Task.FromResult("token")) });

        await api.Cookies([]);
        await api.Anonymous();

        Assert.Equal(["Bearer token", null], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task A_dictionary_and_a_segment_are_bodies()
    {
        await Api.Implied(new() { ["cats"] = 2 });
        await Api.Segment(new ArraySegment<byte>(Bytes.Of("abcd"), 1, 2));

        Assert.Equal(["""{"cats":2}""", "bc"], Requests.Select(request => request.Body.AsText()));
    }

    [Fact]
    public async Task A_declared_content_type_replaces_that_of_the_content()
    {
        await Api.Content(new StringContent("text", new MediaTypeHeaderValue("a/own")));

        Assert.Equal("a/declared", Last["content-type"]);
    }

    [Fact]
    public async Task Memory_is_the_raw_body()
    {
        Answer("\"AQID\"");

        Assert.Equal("\"AQID\"", (await Api.Memory()).ToArray().AsText());
    }

    [Fact]
    public async Task Whatever_a_converter_throws_is_an_ApiException()
    {
        Answer("1");

        var error = await Assert.ThrowsAsync<ApiException>(() => new ResultsClient(Address, Options).Required<Unreadable>());

        Assert.IsType<FormatException>(error.GetBaseException());
    }

    [Theory]
    [InlineData("utf-16", "is UTF-16")]
    [InlineData("utf-16BE", "is UTF-16")]
    [InlineData("latin1", "not valid UTF-8")]
    public async Task An_event_stream_in_another_encoding_is_an_error_that_says_so(string charset, string cause)
    {
        var encoding = Encoding.GetEncoding(charset);
        Answer([.. encoding.Preamble, .. encoding.GetBytes("data: {\"id\":1,\"name\":\"Réx\"}\n\n")], "text/event-stream");

        var error = await Assert.ThrowsAnyAsync<ApiException>(() => new StreamsClient(Address, Options).Events<Pet>().FirstAsync().AsTask().Soon());

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_empty_body_is_not_a_zero()
    {
        Answer("");

        Assert.NotNull((await new ResultsClient(Address, Options).Response<int>()).Error);
    }
}
