using System.Net;
using System.Text.Json;
using Choices;

namespace Plait.Tests;

/// <summary>The models and methods of Documents/choices.yaml.</summary>
public sealed class FrameworkStyleTests
{
    [Theory]
    [InlineData(typeof(Envelope), """{"data":{"side":1}}""", typeof(EnvelopeBoxy))]
    [InlineData(typeof(Envelope), """{"data":{"radius":1}}""", typeof(EnvelopeRound))]
    [InlineData(typeof(Envelope), """{"state":"c"}""", typeof(EnvelopeBoxy))]
    [InlineData(typeof(Envelope), """{"error":null}""", typeof(EnvelopeBoxy))]
    [InlineData(typeof(Shapes), """{"a":{"side":1}}""", typeof(Dictionary<string, Square>))]
    [InlineData(typeof(Shape), """{"type":"boxy","radius":1}""", typeof(ShapeSquare))]
    [InlineData(typeof(Sized), """{"other":1}""", typeof(JsonElement))]
    [InlineData(typeof(Sized), "[9007199254740993,1.10]", typeof(List<double>))]
    public void A_branch_is_told_by_what_is_inside_it(Type type, string json, Type branch)
    {
        var union = (OpenUnion)JsonSerializer.Deserialize(json, type)!;

        Assert.IsType(branch, union.Value);
        Assert.Equal(json, union.ToString());
    }

    [Fact]
    public void A_branch_has_what_its_union_says_of_all()
    {
        Shape shape = new ShapeCircle { Radius = 1, Colour = "red" };

        Assert.Equal("""{"type":"round","radius":1,"colour":"red"}""", shape.ToString());
    }

    [Fact]
    public void A_list_keeps_its_digits_until_it_is_changed_and_a_member_with_no_type_can_be_null()
    {
        var change = JsonSerializer.Deserialize<Change>("""{"numbers":[9007199254740993,1.10]}""")!;

        Assert.Equal((2, """{"numbers":[9007199254740993,1.10]}"""), (change.Numbers!.Count, change.ToString()));

        change.Numbers.RemoveAt(0);
        change.Value = null;

        Assert.Equal("""{"numbers":[1.1],"value":null}""", change.ToString());
        Assert.Equal(["numbers", "value"], change.GetMemberNames());
        Assert.Equal("{}", new Stored().ToString());
    }

    [Fact]
    public async Task A_list_of_Spring_starts_at_page_0_and_has_items_of_their_shared_base()
    {
        await using var server = await Recorder.StartAsync();
        server.Answer("""{"content":[{"kind":"Puppy","lives":1}],"totalElements":2}""");
        server.Answer("""{"content":[{"kind":"Kitten"}],"totalElements":2}""");
        server.Answer("%PDF", "application/pdf");
        var api = new ChoicesApi(server.Address).Animals;

        List<Animal> animals = await api.FindAllPaged("/zoos/1", key: "k").ToListAsync();
        await using var file = await api.FindAllAsFile("zoos/1");

        Assert.Equal([typeof(Puppy), typeof(Kitten)], animals.Select(animal => animal.GetType()));
        Assert.Equal(["/zoos/1/animals?page=0&key=k", "/zoos/1/animals?page=1&key=k", "/zoos/1/animals"], server.Requests.Select(request => request.Target));
        Assert.Equal(("application/pdf", null), (server.Last.Headers["accept"], typeof(IAnimalsApi).GetMethod("CreatePaged")));
    }

    [Fact]
    public async Task A_page_number_inside_an_object_of_the_query_pages_too()
    {
        await using var server = await Recorder.StartAsync();
        server.Answer("""{"content":[{"id":"a"}],"totalElements":2}""");
        server.Answer("""{"content":[{"id":"b"}],"totalElements":2}""");

        var orders = await new ChoicesApi(server.Address).Orders.ListOrdersPaged(size: 1, sort: ["id", "zip"]).ToListAsync();

        Assert.Equal(["a", "b"], orders.Select(order => order.Id));
        Assert.Equal(["/orders?page=0&size=1&sort=id&sort=zip", "/orders?page=1&size=1&sort=id&sort=zip"], server.Requests.Select(request => request.Target));
    }

    [Theory]
    [InlineData(200, """{"id":"a"}""", typeof(Order))]
    [InlineData(201, """{"id":"a"}""", typeof(Order))]
    [InlineData(202, """{"id":"a","country":"US"}""", typeof(Ticket))]
    [InlineData(202, "{}", typeof(Ticket))]
    [InlineData(203, """{"id":"a","country":"US"}""", typeof(Order))]
    [InlineData(202, "[]", typeof(JsonElement))]
    public async Task The_status_picks_among_results_that_look_alike(int status, string json, Type branch)
    {
        await using var server = await Recorder.StartAsync();
        server.Answer(json, status: status);

        var result = await new ChoicesApi(server.Address).Orders.PlaceOrder();

        Assert.IsType(branch, result.Value);
        Assert.Equal(json, result.ToString());
    }

    [Theory]
    [InlineData(207, """{"id":"a","state":"c"}""", typeof(EnvelopeBoxy))]
    [InlineData(200, """{"id":"a","state":"c"}""", typeof(Ticket))]
    [InlineData(206, """["a"]""", typeof(List<string>))]
    [InlineData(200, """["a"]""", typeof(List<string>))]
    public async Task The_JSON_picks_where_the_status_leaves_a_choice(int status, string json, Type branch)
    {
        await using var server = await Recorder.StartAsync();
        server.Answer(json, status: status);

        Assert.IsType(branch, (await new ChoicesApi(server.Address).Orders.ReplaceOrder()).Value);
    }

    [Fact]
    public void A_property_under_a_condition_is_optional()
    {
        var order = new Order { Postcode = "N1", Duty = 2, Revision = 3 };

        Assert.Null(order.Zip);
        Assert.Equal("""{"postcode":"N1","duty":2,"revision":3}""", order.ToString());
    }

    [Fact]
    public void Two_credentials_for_one_header_are_refused() =>
        Assert.Throws<ArgumentException>(() => new ChoicesApi(new Uri("https://localhost"), new() { User = "t", Admin = new NetworkCredential("a", "b") }));
}
