using Microsoft.CodeAnalysis;

namespace Plait.Tests;

/// <summary>The warnings for declarations that build, and would send something other than their author meant.</summary>
public sealed class ModelRuleTests
{
    private const string Usings = """
        using Microsoft.AspNetCore.Http;
        using Microsoft.AspNetCore.Mvc;
        using Soft = Newtonsoft.Json;

        """;

    [Theory]
    [InlineData("[Get] Task A(OwnerId ⟦PLT027|a⟧); record struct OwnerId(int Value);")]
    [InlineData("[Get] Task A(OwnerId? ⟦PLT027|a⟧); record struct OwnerId(Guid Id);")]
    [InlineData("[Get] Task A(Email ⟦PLT027|a⟧); record Email(string Value);")]
    [InlineData("[Get] Task A(Filter ⟦PLT027|a⟧); record Filter(OwnerId Owner, int Age); record struct OwnerId(int Value);")]
    [InlineData("[Post, Multipart] Task A(OwnerId ⟦PLT027|a⟧); record struct OwnerId(int Value);")]
    [InlineData("""[Get] Task A(Coat ⟦PLT027|a⟧); class Coat { Coat() { } public static readonly Coat Wiry = new(), Silky = new(); public int Id { get; } public string Name => ""; }""")]
    [InlineData("""[Get("/pets/⟦PLT028|:id⟧/toys/⟦PLT028|:toyId⟧")] Task A(int id, int toyId);""")]
    [InlineData("[Get] Task A([⟦PLT043|FromHeader⟧] string key);")]
    [InlineData("""[Get] Task A([⟦PLT043|FromQuery(Name = "q")⟧] string text);""")]
    [InlineData("[Get] Task A([⟦PLT043|FromRoute⟧] int id);")]
    [InlineData("[Post] Task A([⟦PLT043|FromBody⟧] string text);")]
    [InlineData("[Post] Task A([⟦PLT043|FromQuery⟧] Pet pet);")]
    [InlineData("[Post] Task A([⟦PLT043|FromForm⟧] Pet pet);")]
    [InlineData("[Post] Task A([⟦PLT043|FromForm⟧] string password);")]
    [InlineData("[Get] Task A(Filter ⟦PLT043|a⟧); record Filter([FromHeader] string Key, int Age);")]
    [InlineData("[Get] Task A(Filter ⟦PLT044|a⟧); class Filter { public int Age { get; set; } public int Size; }")]
    [InlineData("[Post] Task A([Body(BodySerializationMethod.UrlEncoded)] Scan ⟦PLT044|a⟧); record Scan(string Title, IFormFile File);")]
    [InlineData("[Post] Task A([Body] ⟦PLT053|(int X, int Y)⟧ a);")]
    [InlineData("[Get] ⟦PLT053|Task<List<(int X, int Y)>>⟧ A();")]
    [InlineData("[Post] Task A(⟦PLT053|Point⟧ a); class Point { public int X; }")]
    [InlineData("[Post] Task A(⟦PLT053|Line⟧ a); record Line(Point[] Points); class Point { public int X; }")]
    [InlineData("[Post] Task A(⟦PLT053|Soft.Linq.JObject⟧ a);")]
    [InlineData("[Get] ⟦PLT053|Task<Soft.Linq.JToken>⟧ A();")]
    [InlineData("""[Post] Task A(⟦PLT053|Login⟧ a); record Login([property: Soft.JsonProperty("user_name")] string User);""")]
    [InlineData("""[Get] ⟦PLT053|Task<Login>⟧ A(); record Login([Soft.JsonProperty("user_name")] string User);""")]
    [InlineData("[Post] Task A(⟦PLT053|Login⟧ a); record Login(string User, [property: Soft.JsonIgnore] string Secret);")]
    [InlineData("[Post] Task A(⟦PLT053|Scan⟧ a); record Scan(string Title, IFormFile File);")]
    [InlineData("[Post, Multipart] Task A(⟦PLT053|Scan⟧ a); record Scan(string Title, IFormFile File);")]
    [InlineData("[Post] Task A(⟦PLT053|Order⟧ a); record Order(Payment Payment); abstract record Payment(int Cents);")]
    [InlineData("[Post] Task A(⟦PLT053|Order⟧ a); record Order(Dictionary<string, List<Payment>> Payments); abstract record Payment(int Cents);")]
    [InlineData("""[Get] ⟦PLT053|Task<Login>⟧ A(); class Login { [Soft.JsonProperty("id")] public int Id { get; private set; } }""")]
    [InlineData("""[Post] Task A(⟦PLT053|Login⟧ a); class Login { public int Id { get; set; } [Soft.JsonProperty] internal int Code { get; set; } }""")]
    [InlineData("[Post] Task A(⟦PLT053|Login⟧ a); [Soft.JsonObject(Soft.MemberSerialization.OptIn)] record Login([property: Soft.JsonProperty] string User, string Secret);")]
    [InlineData("[Get] ⟦PLT053|Task<Login>⟧ A(); [Soft.JsonObject(NamingStrategyType = typeof(Soft.Serialization.SnakeCaseNamingStrategy))] record Login(int Id, string UserName);")]
    [InlineData("[Post] Task A(⟦PLT053|Sum⟧ a); record Sum(System.Numerics.BigInteger Wei); static object Make() => new HttpClient();")]
    [InlineData("[Post] Task A([Body] ⟦PLT053|System.Collections.Specialized.NameValueCollection⟧ a); static object Make() => new HttpClient();")]
    [InlineData("""[Post] Task A(⟦PLT053|Visit⟧ a); record Visit(Moment At); struct Moment(long ticks) { public override string ToString() => $"{ticks}"; } static object Make() => new HttpClient();""")]
    [InlineData("[Get] Task A(Email ⟦PLT027|a⟧); [JsonConverter(typeof(JsonConverter))] record Email(string Address);")]
    [InlineData("[Post, Multipart] Task A(OwnerId ⟦PLT027|a⟧); [JsonConverter(typeof(JsonConverter))] record struct OwnerId(Guid Value);")]
    [InlineData("""[Get] Task A(Geo ⟦PLT027|a⟧); [System.ComponentModel.TypeConverter(typeof(Reader))] record Geo(int X, int Y) { public override string ToString() => ""; } class Reader;""")]
    public async Task A_likely_mistake_is_a_warning(string members)
    {
        var diagnostics = await Marked.CheckAsync(InClient(members));

        Assert.All(diagnostics, diagnostic => Assert.Equal(DiagnosticSeverity.Warning, diagnostic.Severity));
    }

    [Theory]
    [InlineData("[Get] Task A(Paging a); record Paging(int Page);")]
    [InlineData("[Get] Task A(Paging a); record struct Paging(int Page);")]
    [InlineData("[Get] Task A(Paging a); record Paging(int Page, int Size) { public static Paging First { get; } = new(1, 20); }")]
    [InlineData("[Get] Task A(Paging a); record Paging(int Page, int Size) { public static Paging Small { get; } = new(1, 20); public static Paging Large { get; } = new(1, 99); }")]
    [InlineData("[Get] Task A(GetPetById a); record GetPetById(int Id);")]
    [InlineData("[Get] Task A(PetRequest a); class PetRequest { public int Id { get; set; } }")]
    [InlineData("""[Get] Task A(OwnerId a); record struct OwnerId([property: AliasAs("owner")] int Value);""")]
    [InlineData("""[Get("/{a.Value}")] Task A(OwnerId a); record struct OwnerId(int Value);""")]
    [InlineData("[Post] Task A(OwnerId a); record struct OwnerId(int Value);")]
    [InlineData("""[Post("/jobs:stop")] Task A(bool stop);""")]
    [InlineData("""[Post("/jobs/{id}:stop")] Task A(int id, bool stop);""")]
    [InlineData("""[Get("/emoji/:smile")] Task A(int size);""")]
    [InlineData("""[Get("/{id}")] Task A([FromRoute] int id, [FromQuery] int page, [FromHeader, Header("Key")] string key);""")]
    [InlineData("[Post] Task A([FromBody] Pet pet);")]
    [InlineData("[Post, Multipart] Task A([FromForm] string title, [FromForm] IFormFile scan, IFormFileCollection more);")]
    [InlineData("""[Post] Task A(Login a); record Login([property: Soft.JsonProperty("user_name"), JsonPropertyName("user_name")] string User);""")]
    [InlineData("""[Post] Task A(Login a); record Login([property: Soft.JsonProperty("userName")] string UserName);""")]
    [InlineData("""[Post] Task A([Body(BodySerializationMethod.UrlEncoded)] Login a); record Login([property: Soft.JsonProperty("user_name")] string User);""")]
    [InlineData("[Post] Task A(Point a); class Point { public const int Zero = 0; public static int Count; [JsonInclude] public int X; [JsonIgnore] public int Y; }")]
    [InlineData("[Post] Task A(Order a); record Order(Payment Payment); [JsonDerivedType(typeof(Cash))] abstract record Payment; record Cash : Payment;")]
    [InlineData("[Post] Task A(Payment a); abstract record Payment(int Cents);")]
    [InlineData("[Post] Task A(Tree a); record Tree(Tree[] Children, Dictionary<string, Tree> Named, System.Text.Json.JsonElement Extra, byte[] Photo);")]
    [InlineData("[Get] Task A([Query] object a, Rule b); abstract record Rule(int Limit);")]
    [InlineData("[Post] Task A(Sum a); record Sum(System.Numerics.BigInteger Wei);")]
    [InlineData("[Post] Task A(Sum a); record Sum(System.Numerics.BigInteger Wei); static object Make(ApiOptions o) => (new HttpClient(), o.Json!.Converters);")]
    [InlineData("""[Get] Task<Login> A(); class Login(int id) { [Soft.JsonProperty("id")] public int Id { get; private set; } = id; }""")]
    [InlineData("[Post] Task A(Pet a); static object Make() => new HttpClient();")]
    [InlineData("[Post] Task A(Code a); [JsonConverter(typeof(Reader))] record Code(int N); class Reader : JsonStringEnumConverter { public required int Size { get; init; } }")]
    [InlineData("[Get] Task<Sum> A(); record Sum(string Wei) { public System.Numerics.BigInteger Total => 1; } static object Make() => new HttpClient();")]
    [InlineData("[Get] Task<Login> A(); class Login { public int Id { get; set; } [Soft.JsonProperty, JsonIgnore] internal int Code { get; set; } }")]
    [InlineData("[Post, Multipart] Task A(Tags a); [JsonConverter(typeof(JsonConverter))] record Tags(Dictionary<string, string> All);")]
    public async Task An_ordinary_declaration_gets_no_warning(string members) => await Build.Run(InClient(members)).AssertCleanAsync();

    [Theory]
    [InlineData("new() { IncludeFields = true }")]
    [InlineData("new(new System.Text.Json.JsonSerializerOptions()) { IncludeFields = true }")]
    public async Task An_option_that_mends_a_loss_silences_its_warning(string options) =>
        await Build.Run(InClient($"[Post] Task A([Body] (int, int) a); static System.Text.Json.JsonSerializerOptions Json = {options};")).AssertCleanAsync();

    [Theory]
    [InlineData("[Get] Task A([Query] object ⟦PLT052|a⟧);")]
    [InlineData("[Get] Task A(Rule ⟦PLT052|a⟧); abstract record Rule(int Limit);")]
    [InlineData("[Get] Task A([Query] IRule[] ⟦PLT052|a⟧); interface IRule { int Limit { get; } }")]
    [InlineData("[Get] Task A(Pet a, Dictionary<string, object> b, System.Text.Json.Nodes.JsonObject c);")]
    public async Task What_needs_reflection_is_reported_under_trimming(string members) => await Marked.CheckAsync(InClient(members), isTrimmed: true);

    [Theory]
    [InlineData("""[Get("/pets/:id")] Task A(int id);""", """[Get("/pets/{id}")] Task A(int id);""")]
    [InlineData("""[Get] Task A([FromHeader(Name = "X-Key")] string key);""", """[Get] Task A([FromHeader(Name = "X-Key")] [Header("X-Key")] string key);""")]
    [InlineData("[Post] Task A([FromQuery] Pet pet);", "[Post] Task A([FromQuery] [Query] Pet pet);")]
    [InlineData("[Post] Task A([FromForm] Pet pet);", "[Post] Task A([FromForm] [Body(BodySerializationMethod.UrlEncoded)] Pet pet);")]
    [InlineData("[Post, Multipart] Task A([FromForm] Pet pet);", "[Post, Multipart] Task A([FromForm] [FormObject] Pet pet);")]
    [InlineData(
        "[Get] Task<Login> A(); class Login { [Soft.JsonProperty] public int Id { get; private set; } }",
        "[Get] Task<Login> A(); class Login { [Soft.JsonProperty] [JsonInclude] public int Id { get; private set; } }")]
    [InlineData("[Post] Task A(Point a); class Point { public int X; }", "[Post] Task A(Point a); class Point { [JsonInclude] public int X; }")]
    [InlineData(
        """[Post] Task A(Login a); record Login([Soft.JsonProperty("u")] string User);""",
        """[Post] Task A(Login a); record Login([Soft.JsonProperty("u")] [property: JsonPropertyName("u")] string User);""")]
    public async Task The_fix_makes_it_right(string before, string after)
    {
        Assert.Equal(InClient(after), await Editor.FixAsync(InClient(before)));
        await Build.Run(InClient(after)).AssertCleanAsync();
    }

    [Theory]
    [InlineData("public record struct OwnerId(int Value);")]
    [InlineData("public readonly struct OwnerId(int value)\n{\n    public int Value => value;\n}")]
    public async Task The_fix_for_an_id_makes_it_one_value(string id)
    {
        var source = $"{Marked.InClient("[Get] Task A(OwnerId a); [Get] Task B(OwnerId b);")}\n{id}";

        var build = await Build.Run((await Editor.FixAsync(source, all: true))!).AssertCleanAsync();

        Assert.DoesNotContain("\"Value\"", build.GeneratedText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("9", "PLT045")]
    [InlineData("10", "PLT045")]
    [InlineData("11", null)]
    [InlineData("12", null)]
    public async Task An_old_language_version_gets_one_diagnostic_and_no_error_in_generated_code(string version, string? expected)
    {
        var source = Marked.InClient("""
            [Get("/a/{id}"), Headers("A: b")] Task<Pet> A(int id, Pet filter, [Query] Pet[] others, Rule rule);
            [Post, Multipart] Task B([FormObject] Pet pet, Microsoft.AspNetCore.Http.IFormFile scan);
            [Get, EventStream] IAsyncEnumerable<Pet> C(CancellationToken token);
            [WebSocket("/d", Subprotocols = new[] { "a", "b" })] Task<System.Net.WebSockets.WebSocket> D();
            public abstract record Rule(int Limit);
            """);

        var diagnostics = await Build.Run(source, version).GetDiagnosticsAsync();

        Assert.Equal(expected is null ? [] : [expected], diagnostics.Select(diagnostic => diagnostic.Id == expected ? expected : Build.Describe(diagnostic)));
    }

    private static string InClient(string members) => Usings + Marked.InClient(members);
}
