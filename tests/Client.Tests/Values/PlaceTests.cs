using System.Text.Json;
using System.Text.Json.Nodes;
using Newtonsoft.Json.Linq;

namespace Plait.Tests.Values;

/// <summary>Every place where one value can go. A closed interface has the generator read the type, and object leaves it to the runtime.</summary>
public interface IValuePlaces<T>
{
    [Get("{/v}")] Task Route(T v);

    [Get] Task Query(T v);

    [Get] Task QueryList([Query] T[] v);

    [Get] Task QueryEntry(Dictionary<string, T> entries);

    [Get] Task QueryMember(Holder<T> holder);

    [Get] Task Header([Header("v")] T v);

    [Post] Task FormMember([Body(BodySerializationMethod.UrlEncoded)] Holder<T> holder);

    [Post, Multipart] Task Part(T v);

    [Post, Multipart] Task PartMember([FormObject] Holder<T> holder);
}

/// <summary>Every place where a model is flattened.</summary>
public interface IModelPlaces<T>
{
    [Get] Task Query([Query] T model);

    [Post] Task Form([Body(BodySerializationMethod.UrlEncoded)] T model);

    [Post, Multipart] Task Parts([FormObject] T model);
}

public sealed record Holder<T>([property: AliasAs("v")] T Content);

[ApiClient] public interface ITextPlaces : IValuePlaces<string>;

[ApiClient] public interface IBoolPlaces : IValuePlaces<bool?>;

[ApiClient] public interface INumberPlaces : IValuePlaces<decimal>;

[ApiClient] public interface IDatePlaces : IValuePlaces<DateTimeOffset>;

[ApiClient] public interface IEnumPlaces : IValuePlaces<Grant>;

[ApiClient] public interface IUriPlaces : IValuePlaces<Uri>;

[ApiClient] public interface IOrderIdPlaces : IValuePlaces<OrderId>;

[ApiClient] public interface IOptionalIdPlaces : IValuePlaces<OrderId?>;

[ApiClient] public interface ISkuPlaces : IValuePlaces<Sku>;

[ApiClient] public interface IAnyPlaces<T> : IValuePlaces<T>;

[ApiClient] public interface IPagingPlaces : IModelPlaces<Paging>;

[ApiClient] public interface IBasketPlaces : IModelPlaces<Basket>;

[ApiClient] public interface IRulePlaces : IModelPlaces<Rule>;

[ApiClient] public interface IContractPlaces : IModelPlaces<IRule>;

[ApiClient] public interface IPolicyPlaces : IModelPlaces<Policy>;

[ApiClient] public interface IMapPlaces : IModelPlaces<IReadOnlyDictionary<string, object?>>;

[ApiClient] public interface INodePlaces : IModelPlaces<JsonObject>;

[ApiClient] public interface IElementPlaces : IModelPlaces<JsonElement>;

[ApiClient] public interface ITokenObjectPlaces : IModelPlaces<JObject>;

[ApiClient] public interface IObjectPlaces : IModelPlaces<object>;

[ApiClient] public interface IAnyModelPlaces<T> : IModelPlaces<T>;

/// <summary>Sends one list of types through every place: as declared, behind <see cref="object"/>, and as a type argument.</summary>
public sealed class PlaceTests() : ClientSuite(Way.Http2)
{
    private static readonly ColourRule Red = new(5, "red");

    [Fact]
    public async Task A_value_has_one_text_in_every_place()
    {
        await CheckAsync(new TextPlacesClient(Address, Options), "a b&c", "a b&c");
        await CheckAsync(new BoolPlacesClient(Address, Options), true, "true");
        await CheckAsync(new NumberPlacesClient(Address, Options), 1.5m, "1.5");
        await CheckAsync(new DatePlacesClient(Address, Options), new DateTimeOffset(2026, 3, 4, 5, 6, 7, TimeSpan.FromHours(1)), "2026-03-04T05:06:07+01:00");
        await CheckAsync(new EnumPlacesClient(Address, Options), Grant.RefreshToken, "refresh");
        await CheckAsync(new UriPlacesClient(Address, Options), new Uri("https://example.com/a"), "https://example.com/a");
        await CheckAsync(new OrderIdPlacesClient(Address, Options), new OrderId("EU", 42), "EU-0042");
        await CheckAsync(new OptionalIdPlacesClient(Address, Options), new OrderId("EU", 42), "EU-0042");
        await CheckAsync(new SkuPlacesClient(Address, Options), new Sku("x1"), "x1");
    }

    [Fact]
    public async Task A_model_has_the_same_pairs_in_every_place()
    {
        const string Json = """{"a":1,"b":{"c":true,"none":null},"d":["x","y"],"e":[{"f":2}]}""";
        const string Pairs = "a=1&b.c=true&d=x&d=y&e[0].f=2";
        var basket = new Basket(new(1, 2), [new("tea", 5), new("jam", 6)], ["x", "y"], new() { ["gift"] = new("pen", 0) });
        var map = new Dictionary<string, object?> { ["a"] = 1, ["b"] = new { c = true, none = (int?)null }, ["d"] = (string[])["x", "y"], ["e"] = new[] { new { f = 2 } } };

        await CheckAsync(new PagingPlacesClient(Address, Options), new Paging(1, 2), "Page=1&per=2");
        await CheckAsync(new RulePlacesClient(Address, Options), Red, "Limit=5&Colour=red");
        await CheckAsync(new ContractPlacesClient(Address, Options), Red, "Limit=5&Colour=red");
        await CheckAsync(new PolicyPlacesClient(Address, Options), new Policy("p", Red, [Red]), "Name=p&Rule.Limit=5&Rule.Colour=red&Others[0].Limit=5&Others[0].Colour=red");
        await CheckAsync(new MapPlacesClient(Address, Options), map, Pairs);
        await CheckAsync(new NodePlacesClient(Address, Options), JsonNode.Parse(Json)!.AsObject(), Pairs);
        await CheckAsync(new ElementPlacesClient(Address, Options), JsonElement.Parse(Json), Pairs);
        await CheckAsync(new TokenObjectPlacesClient(Address, Options), JObject.Parse(Json), Pairs);
        await CheckAsync(new ObjectPlacesClient(Address, Options), new { a = 1, id = new OrderId("EU", 42) }, "a=1&id=EU-0042");

        await CheckAsync(
            new BasketPlacesClient(Address, Options),
            basket,
            "Paging.Page=1&Paging.per=2&Lines[0].Name=tea&Lines[0].Price=5&Lines[1].Name=jam&Lines[1].Price=6&Tags=x&Tags=y&Named.gift.Name=pen&Named.gift.Price=0");
    }

    [Fact]
    public async Task A_value_that_contains_itself_is_refused()
    {
        var map = new Dictionary<string, object?>();
        map["self"] = map;

        var error = await AssertRefusedAsync(() => new ObjectPlacesClient(Address, Options).Query(map));

        Assert.Contains("contains itself", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_has_no_text_is_refused_and_its_type_name_never_sent()
    {
        var api = new AnyPlacesClient<object>(Address, Options);

        await AssertRefusedAsync(() => api.Route(new Paging(1, 2)));
        await AssertRefusedAsync(() => api.Header(new Paging(1, 2)));
        await AssertRefusedAsync(() => api.Query(new MemoryStream()));
        await AssertRefusedAsync(() => api.Query(Task.CompletedTask));
        await AssertRefusedAsync(() => api.Query((1, 2)));
    }

    private async Task CheckAsync<T>(IValuePlaces<T> declared, T value, string text)
    {
        await CheckPlacesAsync(declared, value, text);
        await CheckPlacesAsync(new AnyPlacesClient<T>(Address, Options), value, text);
        await CheckPlacesAsync(new AnyPlacesClient<object?>(Address, Options), value, text);
    }

    private async Task CheckPlacesAsync<T>(IValuePlaces<T> api, T value, string text)
    {
        await api.Route(value);
        Assert.Equal($"/{text}", Uri.UnescapeDataString(Last.Target));

        await api.Header(value);
        Assert.Equal(text, Last["v"]);

        Func<Task>[] calls =
        [
            () => api.Query(value),
            () => api.QueryList([value]),
            () => api.QueryEntry(new() { ["v"] = value }),
            () => api.QueryMember(new(value)),
            () => api.FormMember(new(value)),
            () => api.Part(value),
            () => api.PartMember(new(value)),
        ];

        foreach (var call in calls)
        {
            await call();
            Assert.Equal([$"v={text}"], await Last.ReadPairsAsync());
        }
    }

    private async Task CheckAsync<T>(IModelPlaces<T> declared, T model, string pairs)
    {
        await CheckPlacesAsync(declared, model, pairs);
        await CheckPlacesAsync(new AnyModelPlacesClient<T>(Address, Options), model, pairs);
        await CheckPlacesAsync(new ObjectPlacesClient(Address, Options), model!, pairs);
    }

    private async Task CheckPlacesAsync<T>(IModelPlaces<T> api, T model, string pairs)
    {
        foreach (var call in new[] { api.Query, api.Form, api.Parts })
        {
            await call(model);
            Assert.Equal(pairs.Split('&').Order(), (await Last.ReadPairsAsync()).Order());
        }
    }
}
