using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime;
using NodaTime.Serialization.SystemTextJson;

namespace Plait.Tests.Values;

public sealed record TokenRequest(string ClientId, Grant Grant)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int MaxAge { get; init; }

    [JsonConverter(typeof(UnixSeconds))]
    public DateTimeOffset? NotBefore { get; init; }

    [AliasAs("Kept-Name"), Query(Format = "000")]
    public int? OwnRules { get; init; }

    public Line[]? OrderLines { get; init; }

    [JsonExtensionData]
    public Dictionary<string, object>? Extra { get; init; }

    private sealed class UnixSeconds : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) => writer.WriteNumberValue(value.ToUnixTimeSeconds());
    }
}

[ApiClient]
public interface ITokenPlaces : IModelPlaces<TokenRequest>;

[ApiClient]
public interface IDays
{
    [Get("/days/{day}")] Task Day(LocalDate day, LocalDate[] otherDays, Instant? since, [Query("keptName")] Grant grant);

    [Post, Multipart] Task Parts(LocalDate firstDay, [FormObject] Report report);

    [Get("/{request.ClientId}")] Task Routed(TokenRequest request);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.KebabCaseLower)]
[JsonSerializable(typeof(Basket))]
public sealed partial class BasketJson : JsonSerializerContext;

[ApiClient(JsonContext = typeof(BasketJson))]
public interface IBaskets
{
    [Get] Task Find(Basket basket, int pageSize);
}

public sealed class FollowJsonTests() : ClientSuite(Way.Http2)
{
    private static readonly JsonSerializerOptions Json = new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    }.ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    private static readonly LocalDate Day = new(2026, 3, 4);

    private ApiOptions Following => new() { Transport = Transport, Json = Json, ValuesFollowJson = true };

    [Fact]
    public async Task Without_the_option_JSON_changes_no_key_or_text()
    {
        await new TokenPlacesClient(Address, new() { Transport = Transport, Json = Json }).Query(new("c", Grant.DeviceCode));

        Assert.Equal("/?ClientId=c&Grant=DeviceCode&MaxAge=0", Last.Target);
    }

    [Fact]
    public async Task Policies_converters_conditions_and_extension_data_count_in_every_place()
    {
        var api = new TokenPlacesClient(Address, Following);
        var plain = new TokenRequest("c", Grant.DeviceCode);
        var full = plain with { MaxAge = 3, NotBefore = DateTimeOffset.UnixEpoch.AddSeconds(9), OwnRules = 7, OrderLines = [new("tea", 5)], Extra = new() { ["xTra"] = true } };

        foreach (var call in new Func<TokenRequest, Task>[] { api.Query, api.Form, api.Parts, new ObjectPlacesClient(Address, Following).Query })
        {
            await call(plain);
            Assert.Equal(["client_id=c", "grant=device_code"], await Last.ReadPairsAsync());

            await call(full);
            Assert.Equal(
                ["client_id=c", "grant=device_code", "max_age=3", "not_before=9", "Kept-Name=007", "order_lines[0].name=tea", "order_lines[0].price=5", "xTra=true"],
                await Last.ReadPairsAsync());
        }
    }

    [Fact]
    public async Task Parameters_and_routes_follow_too()
    {
        var api = new DaysClient(Address, Following);

        await api.Day(Day, [Day], Instant.FromUnixTimeSeconds(0), Grant.DeviceCode);
        Assert.Equal("/days/2026-03-04?other_days=2026-03-04&since=1970-01-01T00%3A00%3A00Z&keptName=device_code", Last.Target);

        await api.Routed(new("c", Grant.DeviceCode));
        Assert.Equal("/c?grant=device_code", Last.Target);
    }

    [Fact]
    public async Task Files_stay_files()
    {
        var scan = new Microsoft.AspNetCore.Http.FormFile(new MemoryStream("one"u8.ToArray()), 0, 3, "field", "a.pdf");

        await new DaysClient(Address, Following).Parts(Day, new Report("Q1", scan, [], "two"u8.ToArray(), new Paging(1, 2), new MemoryStream("three"u8.ToArray())));

        Assert.Equal(
            [
                "first_day=2026-03-04",
                "title=Q1",
                "scan=@a.pdf;application/octet-stream;one",
                "thumbnail=@thumbnail;application/octet-stream;two",
                "paging.page=1",
                "paging.per=2",
                "missing=@missing;application/octet-stream;three",
            ],
            await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task A_JSON_context_is_followed_and_need_not_list_plain_values()
    {
        var api = new BasketsClient(Address, new() { Transport = Transport, ValuesFollowJson = true });

        await api.Find(new Basket(new(1, 2), [new("tea", 5)], ["x"], []), pageSize: 3);

        Assert.Equal(["paging.page=1", "paging.per=2", "lines[0].name=tea", "lines[0].price=5", "tags=x", "page-size=3"], await Last.ReadPairsAsync());
    }
}
