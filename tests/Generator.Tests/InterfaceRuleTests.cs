namespace Plait.Tests;

/// <summary>Each rule points at the token that is wrong, and at nothing in correct code.</summary>
public sealed class InterfaceRuleTests
{
    [Theory]
    [InlineData("""[Get, Headers(⟦PLT010|"X Y: z"⟧, ⟦PLT010|"X: a\r\nb"⟧, ⟦PLT010|"X: é"⟧, ⟦PLT010|""⟧)] Task A();""")]
    [InlineData("""[Get] Task A([Header(⟦PLT010|"X-Id: 5"⟧)] int id, [Authorize(⟦PLT010|"Bearer abc"⟧)] string t);""")]
    [InlineData("""[Get, Headers(⟦PLT011|":Method: POST"⟧)] Task A([Header(⟦PLT011|":authority"⟧)] string a);""")]
    [InlineData("""[Get, Headers(⟦PLT012|"CONNECTION: close"⟧, ⟦PLT012|"keep-alive: 1"⟧, ⟦PLT012|"Upgrade: h2c"⟧)] Task A([Header(⟦PLT012|"Transfer-Encoding"⟧)] string t);""")]
    [InlineData("""[Get, Headers(["A: b", ⟦PLT012|"Proxy-Connection: close"⟧])] Task A();""")]
    [InlineData("""const string Line = "te: gzip"; [Get, Headers(⟦PLT013|Line⟧)] Task A();""")]
    [InlineData("""[Get, Headers("Content-Type: a/b"), Headers(⟦PLT014|"content-type: a/c"⟧)] Task A();""")]
    [InlineData("""[Get] Task A([Header("X-Id")] int a, [Header(⟦PLT014|"x-id"⟧)] int b, [Header("Authorization")] string c, [⟦PLT014|Authorize⟧] string d);""")]
    [InlineData("""[Put, Headers(⟦PLT015|"HOST: a.test"⟧)] Task A([Header(name: ⟦PLT015|"Content-Length"⟧)] long length);""")]
    [InlineData("""[Put] Task A([Trailer(⟦PLT016|"AUTHORIZATION"⟧)] Func<string> late);""")]
    [InlineData("""[Get, Headers(⟦PLT017|"authorization: Basic dTpw"⟧, ⟦PLT017|"X-Api-Key: 12345"⟧, ⟦PLT017|"Cookie: a=b"⟧)] Task A([⟦PLT017|Authorize⟧] string t = "abc");""")]
    [InlineData("""[Get, Headers("TE: Trailers", "Accept: a/b", "Accept: a/c", "Authorization: Bearer", "Connection", "X-Atlassian-Token: no-check", "Idempotency-Key: 1")] Task A([Header("TE")] string te, [Header("Accept")] string a);""")]
    public Task Fields(string member) => Marked.CheckAsync(Marked.InClient(member));

    [Theory]
    [InlineData("""[Get("/a/⟦PLT020|{id⟧")] Task A(int id);""")]
    [InlineData("""[Get("/a⟦PLT020|}⟧/b⟦PLT020| ⟧c/100⟦PLT020|%⟧")] Task A();""")]
    [InlineData("""[Get("/a/⟦PLT020|{id:int}⟧/⟦PLT020|{}⟧")] Task A(int id);""")]
    [InlineData("""[Get("⟦PLT020|https://⟧a.test/")] Task A();""")]
    [InlineData("""[Get("/a/⟦PLT020|..⟧/b")] Task A();""")]
    [InlineData("""[Get(⟦PLT020|"/a"⟧)] Task A([Url] string url);""")]
    [InlineData("""[Get("/a/{⟦PLT021|nmae⟧}{?page,⟦PLT021|other⟧}")] Task A(string name, int page);""")]
    [InlineData("""[Get("/\u00e9/{⟦PLT021|pet.Idd⟧}/{⟦PLT021|token⟧}")] Task A(Pet pet, CancellationToken token);""")]
    [InlineData("""[Get("/a/{⟦PLT022|pet⟧}")] Task A(Pet pet, List<Pet> ⟦PLT022|pets⟧, [Header("X")] Pet ⟦PLT022|other⟧);""")]
    [InlineData("""record Node(Node? Next, int Id); [Get] Task A(Node ⟦PLT022|node⟧, Stream ⟦PLT022|stream⟧);""")]
    [InlineData("""[Get("/a⟦PLT023|#b/{c}⟧")] Task A(int c);""")]
    [InlineData("""[Get("/a⟦PLT023|{#c}⟧")] Task A(int c);""")]
    [InlineData("""[Get("/a⟦PLT024|\\⟧b⟦PLT024|\\⟧c")] Task A();""")]
    [InlineData("""[Get("/{⟦PLT025|a⟧}/{⟦PLT025|pet.Id⟧}/{⟦PLT025|c⟧}{?d}")] Task A(string? a, Pet? pet, int? c, int? d);""")]
    [InlineData("""[Get("/a?k=1{&⟦PLT026|k⟧}")] Task A(int k, int b, [AliasAs("b")] int ⟦PLT026|c⟧, Pet pet, int ⟦PLT026|Name⟧);""")]
    [InlineData("""[Get("/a/{a}.json{/b}?q={c}&t=1&t=2")] Task A(string? a, string? b, string? c, Dictionary<string, int> d, Dictionary<string, int> e);""")]
    [InlineData("""record struct Id(int Value) { public override string ToString() => ""; } [Get("/a/{id}/%2F/'x'")] Task A(Id id, Id other, Version version);""")]
    public Task Routes(string member) => Marked.CheckAsync(Marked.InClient(member));

    [Theory]
    [InlineData("""Task ⟦PLT030|A⟧(); [Get, ⟦PLT030|Post⟧] Task B();""")]
    [InlineData("""int ⟦PLT030|Count⟧ { get; set; } event Action ⟦PLT030|Changed⟧; int ⟦PLT030|this⟧[int index] { get; }""")]
    [InlineData("""[Get] ⟦PLT031|void⟧ A(); [Get] ⟦PLT031|Pet⟧ B(); [Get] ⟦PLT031|IObservable<Pet>⟧ C(); [Get] ⟦PLT031|IEnumerable<Pet>⟧ D();""")]
    [InlineData("""[Get] ⟦PLT031|Task<ApiResponse<HttpResponseMessage>>⟧ A(); [Get] ⟦PLT031|Task<MemoryStream>⟧ B(); [Get] ⟦PLT031|Task<IAsyncEnumerable<Pet>>⟧ C();""")]
    [InlineData("""[Get] Task A(ref int ⟦PLT032|a⟧, out int ⟦PLT032|b⟧, Span<byte> ⟦PLT032|c⟧, params ReadOnlySpan<int> ⟦PLT032|d⟧);""")]
    [InlineData("""[Get("/{a}")] Task A([AllowReserved] string ⟦PLT032|a⟧, [AllowReserved] string b, [AllowReserved, Header("X-C")] string ⟦PLT032|c⟧);""")]
    [InlineData("""[Get] Task A([HeaderCollection] string ⟦PLT032|a⟧, IProgress<long> ⟦PLT032|b⟧, [UploadProgress] IProgress<long> ⟦PLT032|c⟧, StreamOptions ⟦PLT032|d⟧);""")]
    [InlineData("""[Post] Task A([Body] Pet a, [Body] Pet ⟦PLT033|b⟧, CancellationToken c, CancellationToken ⟦PLT033|d⟧);""")]
    [InlineData("""[Post] Task A(Pet a, Pet ⟦PLT033|b⟧);""")]
    [InlineData("""[Post, Multipart] Task A([⟦PLT034|Body⟧] Pet a);""")]
    [InlineData("""[Get, ⟦PLT035|EventStream⟧] Task<Stream> A(); [Get, ⟦PLT035|Event<Pet>("a")⟧] Task B();""")]
    [InlineData("""[Request(⟦PLT036|"A B"⟧), Timeout(⟦PLT036|-5⟧), ErrorResponse<Pet>(404, ⟦PLT036|200⟧)] Task A();""")]
    [InlineData("""[Get, ⟦PLT035|ErrorEvent<Pet>⟧] Task A(); [Get, EventStream("a"), ErrorEvent<Pet>(⟦PLT036|"a"⟧), ErrorEvent<Pet>] IAsyncEnumerable<Pet> B(CancellationToken t);""")]
    [InlineData("""[Get, ⟦PLT036|Event<string>("a")⟧] IAsyncEnumerable<Pet> A(CancellationToken t);""")]
    [InlineData("""[Get] Task A([⟦PLT039|Body⟧] Pet a); [Head, ⟦PLT039|Multipart⟧] Task B(int a); [Delete] Task C([Body] Pet a);""")]
    [InlineData("""[Head] ⟦PLT040|Task<string>⟧ A(); [Head] Task<ApiResponse<string>> B();""")]
    [InlineData("""[Post, EventStream(Reconnect = true)] IAsyncEnumerable<Pet> A([Body] IAsyncEnumerable<Pet> ⟦PLT041|a⟧, CancellationToken t);""")]
    [InlineData("""[Post, EventStream] IAsyncEnumerable<Pet> A([Body] Stream a, CancellationToken t);""")]
    [InlineData("""[Get] IAsyncEnumerable<Pet> ⟦PLT042|A⟧();""")]
    public Task Signatures(string member) => Marked.CheckAsync(Marked.InClient(member));

    [Theory]
    [InlineData("""class PetsClient; [ApiClient] interface ⟦PLT037|IPets⟧;""")]
    [InlineData("""[ApiClient(Name = ⟦PLT037|"a b"⟧)] interface IPets; [ApiClient] file interface ⟦PLT037|IHidden⟧;""")]
    [InlineData("""class Outer { [ApiClient] private interface ⟦PLT037|IPets⟧; }""")]
    [InlineData("""interface ⟦PLT038|IPets⟧ { [Get] Task A(); } interface IBase { [Get] Task A(); } [ApiClient] interface IShop : IBase; interface IPlain { Task A(); }""")]
    [InlineData("""interface IBase { [Get("/{⟦PLT021|a⟧}")] Task A(); } [ApiClient] interface IOne : IBase; [ApiClient] interface ITwo : IBase;""")]
    [InlineData("""[ApiClient(JsonContext = ⟦PLT036|typeof(string)⟧)] interface IPets;""")]
    public Task Interfaces(string source) => Marked.CheckAsync(source);

    [Fact]
    public Task Types_that_the_context_lacks() => Marked.CheckAsync("""
        public record Pet(Tag[] Tags); public record Tag; public record A; public record B; public record C; public record D; public record E;
        [JsonSerializable(typeof(Pet))] public partial class Json : JsonSerializerContext;
        [ApiClient(JsonContext = typeof(Json))]
        public interface IApi
        {
            [Post, ⟦PLT050|ErrorResponse<A>⟧] ⟦PLT050|Task<ApiResponse<List<Pet>>>⟧ One([Body] ⟦PLT050|B⟧ b);
            [Post, Multipart, ⟦PLT050|Event<C>("c")⟧] IAsyncEnumerable<object> Two(⟦PLT050|D⟧ d, CancellationToken t);
            [Post] ⟦PLT050|IAsyncEnumerable<SseItem<int>>⟧ Three([Body] ⟦PLT050|IAsyncEnumerable<E>⟧ e, CancellationToken t);
            [Post] Task<Pet?> Fine([Body] Tag[] tags);
            [Post] Task<string> Raw([Body] byte[] bytes);
            [Post] Task<T> Unknown<T>([Body(BodySerializationMethod.UrlEncoded)] Dictionary<string, string> form);
        }
        """);

    [Fact]
    public Task A_subclass_that_the_context_lacks() => Marked.CheckAsync("""
        public abstract record Rule(int Limit); public record Plain() : Rule(1); public record Listed(int Size) : Rule(1); public record Lost(string Colour) : Rule(1);
        [JsonSerializable(typeof(Rule)), JsonSerializable(typeof(Listed))] public partial class Json : JsonSerializerContext;
        [ApiClient(JsonContext = typeof(Json))] public interface IApi { [Post] Task One([Body] ⟦PLT053|Rule⟧ rule); }
        """);

    [Theory]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[,]> A(); }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { ValuesFollowJson = true }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[]> A(); }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<string> A(); }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[,]> A(); static ApiOptions Options => new() { Json = new() }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { Converters = { new JsonStringEnumConverter<DayOfWeek>() } } }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[,]> A(); static ApiOptions Options => new() { Json = new() { TypeInfoResolver = null } }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[,]> A(); static ApiOptions With(System.Text.Json.JsonSerializerOptions json) => new() { Json = json }; }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { Converters = { new Newtonsoft.Json.Linq.JObject().ToObject<JsonConverter>()! } } }; }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { RespectNullableAnnotations = true } }; }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { ReferenceHandler = ReferenceHandler.Preserve } }; }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { NumberHandling = JsonNumberHandling.WriteAsString } }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() { IncludeFields = false, NumberHandling = JsonNumberHandling.Strict } }; }""")]
    [InlineData("""[⟦PLT051|ApiClient⟧] interface IApi { [Get] Task A(Filter a); record Filter(int Age, int Size); static ApiOptions Options => new() { ValuesFollowJson = true }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task A(int? age, CancellationToken token); static ApiOptions Options => new() { ValuesFollowJson = true }; }""")]
    [InlineData("""[ApiClient] interface IApi { [Get] Task<int[]> A(); static ApiOptions Options => new() { Json = new() }; static void Set(Server o) => o.SerializerOptions.IncludeFields = true; } record Server(System.Text.Json.JsonSerializerOptions SerializerOptions);""")]
    public Task A_trimmed_project(string source) => Marked.CheckAsync(source, isTrimmed: true);

    [Fact]
    public async Task A_bad_method_hides_no_other_diagnostic_and_breaks_no_other_method()
    {
        const string Source = """
            [ApiClient]
            public interface IApi
            {
                [Get("/{⟦PLT021|a⟧}"), Headers(⟦PLT012|"Upgrade: x"⟧)] ⟦PLT031|int⟧ First(out int ⟦PLT032|zzzzz⟧);
                [Get("/good")] Task Good();
                Task ⟦PLT030|Third⟧();
            }
            class Use { int Call(ApiClient client) => client.First(out _); }
            """;

        await Marked.CheckAsync(Source);

        Assert.Contains("\"/good\"u8", Build.Run(Marked.Strip(Source)).GeneratedText, StringComparison.Ordinal);
    }
}
