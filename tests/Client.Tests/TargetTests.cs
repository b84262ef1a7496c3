using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace Plait.Tests;

public sealed class TargetsOverHttp2() : TargetTests(Way.Http2);

public sealed class TargetsOverFallback() : TargetTests(Way.Fallback);

public sealed class TargetsOverHttpClient() : TargetTests(Way.HttpClient);

public sealed record Paging(int Number, [Query(Format = "000")] int Size);

public sealed class Filter
{
    public string? Species { get; init; }

    [AliasAs("tag")]
    public string[]? Tags { get; init; }

    [JsonPropertyName("born_after")]
    public DateOnly? BornAfter { get; init; }

    [JsonIgnore]
    public string Hidden { get; init; } = "hidden";

    public Paging? Page { get; init; }
}

[ApiClient]
[SuppressMessage("Plait.Routes", "PLT025", Justification = "What a null segment does is under test.")]
public interface ITargets
{
    [Get("/pets")] Task Rooted();

    [Get("pets")] Task Unrooted();

    [Get] Task Empty();

    [Get("jobs:stop/{id}")] Task Stop(int id);

    [Get("/pets?fixed=a%20b{&more}")] Task WithQuery(int? more, int extra);

    [Get("/pets{?a}{&b}")] Task Continued(int? a, int? b);

    [Get("/pets/{name}/photo")] Task Segment(string? name);

    [Get("/pets/{first}{second}")] Task TwoInOne(string first, string second);

    [Get("/pets/{name}.json")] Task PartOfSegment(string name);

    [Get("{+path}")] Task Reserved(string path);

    [Get("/files{/parts*}")] Task Parts(string?[]? parts);

    [Get("/pets/{pet.Id}/{PET.name}")] Task Properties(Pet pet);

    [Get("/pets/{filter.Species}")] Task PropertyAndRest(Filter filter);

    [Get("/q")] Task Query(string? text, [AliasAs("a b")] int? aliased = null, [Query("n")] int? named = null);

    [Get("/q")] Task Lists(int?[]? multi, [Query(CollectionFormat.Csv)] string[] csv, [Query(CollectionFormat.Ssv)] List<int> ssv, [Query(CollectionFormat.Pipes, Format = "0.0")] IEnumerable<double> pipes);

    [Get("/q")] Task Flattened(Filter? filter, Dictionary<string, object?>? extra = null, [Query("p", Delimiter = "-")] Paging? paging = null);

    [Get("/v/{value}")] Task Value<T>(T value, [Query("q")] T query, [Header("h")] T header);

    [Post("/q")] Task PostWithQuery([Query] Paging paging, int[] ids);

    [Request("PROPFIND", "/dav")] Task Custom();

    [Put] Task Put();

    [Patch] Task Patch();

    [Delete] Task Delete();

    [Head] Task Head();

    [Options] Task Options();
}

[ApiClient(Prefix = "/tenants/{tenant}/")]
public interface IPrefixed
{
    [Get("/pets")] Task Rooted(string tenant);

    [Get("pets")] Task Unrooted(string tenant);

    [Get("{+path}")] Task Reserved(string tenant, string path);
}

public abstract class TargetTests(Way way) : ClientSuite(way)
{
    private TargetsClient Api => At("");

    [Theory]
    [InlineData("/v1")]
    [InlineData("/v1/")]
    public async Task One_slash_joins_the_base_path_and_the_route(string basePath)
    {
        await ExpectAsync("/v1/pets", At(basePath).Rooted());
        await ExpectAsync("/v1/pets", At(basePath).Unrooted());
        await ExpectAsync("/v1/jobs:stop/7", At(basePath).Stop(7));
        await ExpectAsync("/v1/a/b", At(basePath).Reserved("/a/b"));
        await ExpectAsync("/v1/a/b", At(basePath).Reserved("a/b"));
        await ExpectAsync(basePath, At(basePath).Empty());
    }

    [Fact]
    public async Task A_prefix_goes_between_them()
    {
        var api = new PrefixedClient(new Uri(Address, "/v1"), Options);

        await ExpectAsync("/v1/tenants/t/pets", api.Rooted("t"));
        await ExpectAsync("/v1/tenants/t/pets", api.Unrooted("t"));
        await ExpectAsync("/v1/tenants/t/a", api.Reserved("t", "/a"));
        await AssertRefusedAsync(() => api.Reserved("..", "a"));
    }

    [Fact]
    public async Task The_queries_of_the_base_address_the_route_and_the_parameters_are_all_kept()
    {
        await ExpectAsync("/v1/pets?key=k&fixed=a%20b&more=1&extra=2", At("/v1?key=k").WithQuery(1, 2));
        await ExpectAsync("/pets?b=2", Api.Continued(null, 2));
        await ExpectAsync("/pets?a=1&b=2", Api.Continued(1, 2));
    }

    [Theory]
    [InlineData("a b/c?d#e%f&g+h", "a%20b%2Fc%3Fd%23e%25f%26g%2Bh")]
    [InlineData("报告\r\n", "%E6%8A%A5%E5%91%8A%0D%0A")]
    [InlineData("...", "...")]
    [InlineData("%2e%2e", "%252e%252e")]
    [InlineData("..\\x", "..%5Cx")]
    public async Task Text_stays_text_in_a_segment_and_in_a_query(string text, string encoded)
    {
        await ExpectAsync($"/pets/{encoded}/photo", Api.Segment(text));
        await ExpectAsync($"/q?text={encoded}", Api.Query(text));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData(".")]
    [InlineData("..")]
    public async Task A_segment_that_would_name_another_resource_is_refused(string? value)
    {
        Assert.Equal("name", (await AssertRefusedAsync(() => Api.Segment(value))).ParamName);
        await AssertRefusedAsync(() => Api.TwoInOne(value!, ""));
        await AssertRefusedAsync(() => Api.Reserved(value!));
        await AssertRefusedAsync(() => Api.Parts(["a", value]));
        await AssertRefusedAsync(() => Api.Properties(new Pet(1, value!)));
    }

    [Fact]
    public async Task Dot_segments_are_refused_however_they_come_about()
    {
        await AssertRefusedAsync(() => Api.TwoInOne(".", "."));
        await AssertRefusedAsync(() => Api.Reserved("a/../b"));
        await AssertRefusedAsync(() => Api.Reserved("a/%2E%2e/b"));
        await AssertRefusedAsync(() => Api.Reserved("a/..?q"));
        await AssertRefusedAsync(() => Api.Properties(null!));
        await ExpectAsync("/pets/...json", Api.PartOfSegment(".."));
    }

    [Fact]
    public Task Half_of_a_surrogate_pair_is_refused_and_not_replaced() => AssertRefusedAsync(() => Api.Query("\ud800"));

    [Fact]
    public async Task Operators_expand_as_in_RFC_6570()
    {
        await ExpectAsync("/a%20b/%41?c=d%23e", Api.Reserved("a b/%41?c=d#e"));
        await ExpectAsync("/files/a%2Fb/c", Api.Parts(["a/b", "c"]));
        await ExpectAsync("/files", Api.Parts(null));
    }

    [Fact]
    public async Task Properties_fill_placeholders_and_the_rest_go_to_the_query()
    {
        await ExpectAsync("/pets/1/Rex", Api.Properties(new Pet(1, "Rex")));
        await ExpectAsync("/pets/dog?tag=a", Api.PropertyAndRest(new Filter { Species = "dog", Tags = ["a"] }));
    }

    [Fact]
    public async Task Nulls_are_left_out_and_keys_can_be_named()
    {
        await ExpectAsync("/q", Api.Query(null));
        await ExpectAsync("/q?text=&a%20b=1&n=2", Api.Query("", 1, 2));
    }

    [Fact]
    public async Task Lists_repeat_their_key_or_are_joined()
    {
        await ExpectAsync("/q?multi=1&multi=2&csv=a%2Cb,c&ssv=1%202&pipes=1.0%7C2.5", Api.Lists([1, null, 2], ["a,b", "c"], [1, 2], [1, 2.5]));
        await ExpectAsync("/q", Api.Lists(null, [], [], []));
    }

    [Fact]
    public async Task Objects_and_dictionaries_are_flattened()
    {
        var filter = new Filter { Species = "dog", Tags = ["a", "b"], BornAfter = new DateOnly(2020, 1, 2), Page = new Paging(1, 20) };

        await ExpectAsync("/q?Species=dog&tag=a&tag=b&born_after=2020-01-02&Page.Number=1&Page.Size=020", Api.Flattened(filter));
        await ExpectAsync("/q?a%26=x-large&list=1&list=2", Api.Flattened(null, new() { ["a&"] = Size.ExtraLarge, ["none"] = null, ["list"] = new[] { 1, 2 } }));
        await ExpectAsync("/q?p-Number=1&p-Size=002", Api.Flattened(new Filter(), paging: new Paging(1, 2)));
        await ExpectAsync("/q?Number=1&Size=002&ids=3", Api.PostWithQuery(new Paging(1, 2), [3]));
        await ExpectAsync("/q?pet.Id=1&pet.Name=Rex", Api.Flattened(null, new() { ["pet"] = new Pet(1, "Rex") }));
        await AssertRefusedAsync(() => Api.Flattened(null, new() { ["object"] = new object() }));
    }

    [Fact]
    public async Task A_value_has_one_text_in_every_place_and_culture()
    {
        OddCulture.Use();

        await CheckAsync(-1.5, "-1.5");
        await CheckAsync(1234.50m, "1234.50");
        await CheckAsync(true, "true");
        await CheckAsync((int?)-3, "-3");
        await CheckAsync('x', "x");
        await CheckAsync(Size.Small, "Small");
        await CheckAsync(Size.ExtraLarge, "x-large");
        await CheckAsync((Size?)Size.TwoWords, "two words");
        await CheckAsync(new PetId(1.5), "pet-1.5");
        await CheckAsync(Guid.Empty, "00000000-0000-0000-0000-000000000000");
        await CheckAsync(new DateTime(2026, 1, 2, 3, 4, 5, DateTimeKind.Utc), "2026-01-02T03:04:05Z");
        await CheckAsync(new DateTime(2026, 1, 2, 3, 4, 5, 60), "2026-01-02T03:04:05.06");
        await CheckAsync(new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.FromHours(2)), "2026-01-02T03:04:05+02:00");
        await CheckAsync(new TimeOnly(3, 4, 5), "03:04:05");
        await CheckAsync(new Uri("https://a.test/b%20c"), "https://a.test/b%20c");

        async Task CheckAsync<T>(T value, string text)
        {
            await ExpectAsync($"/v/{Uri.EscapeDataString(text)}?q={Uri.EscapeDataString(text)}", Api.Value(value, value, value));
            Assert.Equal(text, Last["h"]);
        }
    }

    [Fact]
    public async Task Each_verb_is_sent()
    {
        await Api.Custom();
        await Api.Put();
        await Api.Patch();
        await Api.Delete();
        await Api.Head();
        await Api.Options();

        Assert.Equal(["PROPFIND", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"], Requests.Select(request => request.Method));
    }

    private TargetsClient At(string basePath) => new(new Uri(Address, basePath), Options);

    private async Task ExpectAsync(string target, Task call)
    {
        await call;
        Assert.Equal(target, Last.Target);
    }
}
