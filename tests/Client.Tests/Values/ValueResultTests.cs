using System.Text;
using System.Text.Json.Serialization;

namespace Plait.Tests.Values;

public sealed record Consent(Grant Grant, Grant? Other = null, Dictionary<Grant, int>? Counts = null, FileAccess Access = 0);

[ApiClient]
public interface IValueResults
{
    [Get] Task<T> Read<T>();

    [Post] Task Send(Consent consent);

    [Get, Unquote] Task<string> Unquoted();

    [Get, Unquote] Task<ApiResponse<string?>> UnquotedResponse();
}

[JsonSerializable(typeof(Consent))]
public sealed partial class ConsentJson : JsonSerializerContext;

[ApiClient(JsonContext = typeof(ConsentJson))]
public interface IConsents
{
    [Get] Task<Consent> Read();
}

public sealed class ValueResultTests() : ClientSuite(Way.Http2)
{
    private ValueResultsClient Api => new(Address, Options);

    [Theory]
    [InlineData("1")]
    [InlineData("\"1\"")]
    [InlineData("\"RefreshToken\"")]
    [InlineData("\"refreshToken\"")]
    [InlineData("\"refresh\"")]
    public async Task An_enum_reads_from_its_name_or_number(string json)
    {
        Answer($$"""{"grant":{{json}},"other":{{json}},"counts":{"RefreshToken":2},"access":"Read, Write"}""");

        foreach (var consent in new[] { await Api.Read<Consent>(), await new ConsentsClient(Address, Options).Read() })
        {
            Assert.Equal(new Consent(Grant.RefreshToken, Grant.RefreshToken, consent.Counts, FileAccess.ReadWrite), consent);
            Assert.Equal(2, consent.Counts![Grant.RefreshToken]);
        }
    }

    [Fact]
    public async Task An_enum_is_written_as_its_number_and_as_a_key_by_its_name()
    {
        await Api.Send(new Consent(Grant.RefreshToken, Grant.DeviceCode, new() { [Grant.RefreshToken] = 2 }));

        Assert.Equal("""{"grant":1,"other":0,"counts":{"RefreshToken":2},"access":0}""", Encoding.UTF8.GetString(Last.Body));
    }

    [Theory]
    [InlineData("""[{"grant":0},{"grant":"secret"}]""", "$[1].grant")]
    [InlineData("""[{"counts":{"DeviceCode":"secret"}}]""", "$[0].counts")]
    public async Task A_body_that_does_not_read_says_where_and_not_what(string json, string path)
    {
        Answer(json);

        var error = await Assert.ThrowsAsync<ApiException>(Api.Read<Consent[]>);

        Assert.Contains(path, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Plain_text_reads_as_a_value()
    {
        var id = Guid.NewGuid();

        await CheckAsync($"{id}\n", id);
        await CheckAsync($"{id}", (Guid?)id);
        await CheckAsync($"\"{id}\"", id);
        await CheckAsync("42\r\n", 42);
        await CheckAsync("007", 7L);
        await CheckAsync("1.5", 1.5m);
        await CheckAsync("True", true);
        await CheckAsync("false", (bool?)false);
        await CheckAsync("2026-03-04", new DateOnly(2026, 3, 4));
        await CheckAsync("RefreshToken", Grant.RefreshToken);

        async Task CheckAsync<T>(string text, T expected)
        {
            Answer(text, "text/plain; charset=utf-8");
            Assert.Equal(expected, await Api.Read<T>());
        }
    }

    [Theory]
    [InlineData("OK")]
    [InlineData("1,5")]
    [InlineData("4 2")]
    public async Task Plain_text_that_is_no_value_is_an_error(string text)
    {
        Answer(text, "text/plain");

        await Assert.ThrowsAsync<ApiException>(Api.Read<decimal>);
        await Assert.ThrowsAsync<ApiException>(Api.Read<Guid>);
        await Assert.ThrowsAsync<ApiException>(Api.Read<bool>);
    }

    [Fact]
    public async Task A_JSON_string_is_unquoted_only_on_request()
    {
        const string Json = "\"a\\n\\u00e9\"";
        Answer(Json);

        Assert.Equal(Json, await Api.Read<string>());
        Assert.Equal("a\né", await Api.Unquoted());
        Assert.Equal("a\né", (await Api.UnquotedResponse()).Content);
    }

    [Fact]
    public async Task Unquoting_leaves_plain_text_alone_and_refuses_a_cut_string()
    {
        Answer("plain", "text/plain");
        Assert.Equal("plain", await Api.Unquoted());

        Answer("\"cut");
        await Assert.ThrowsAsync<ApiException>(Api.Unquoted);
    }
}
