using System.Runtime.CompilerServices;

namespace Plait.Tests;

public sealed class SnapshotTests
{
    [ModuleInitializer]
    internal static void SetUp()
    {
        VerifySourceGenerators.Initialize();
        UseProjectRelativeDirectory("Snapshots");
        DiffEngine.DiffRunner.Disabled = true;
    }

    [Fact]
    public Task Calls() => CheckAsync("""
        namespace Shop;

        public record Pet(int Id, string Name);
        public record Filter(string? Species, [AliasAs("tag")] string[]? Tags);
        public record Refusal(string Reason);

        [ApiClient(Prefix = "/v1")]
        [Headers("User-Agent: shop/1.0")]
        public interface IPets
        {
            [Get("/pets/{id}")]
            Task<Pet?> Find(int id, [Header("If-None-Match")] string? etag = null, CancellationToken cancellation = default);

            [Get("/pets{?page}")]
            ValueTask<ApiResponse<Pet[]>> List(int? page, Filter filter, [Query(CollectionFormat.Csv)] int[] ids);

            [Post("/pets"), ErrorResponse<Refusal>(409), Timeout(5000)]
            Task<Pet> Add([Body] Pet pet, [Authorize] string token);

            [Delete("/pets/{pet.Id}")]
            Task Remove(Pet pet);

            [Get]
            Task<Pet[]> Follow([Url] Uri next);
        }
        """);

    [Fact]
    public Task Bodies() => CheckAsync("""
        public record Login(string User, string Password);

        [ApiClient]
        internal interface IFilesClient : IDisposable
        {
            [Post("/login")]
            Task LogIn([Body(BodySerializationMethod.UrlEncoded)] Login login);

            [Put("/files/{+path}")]
            Task Put(string path, [Body] Stream content, [Trailer("Digest")] Func<string> digest, [UploadProgress] IProgress<TransferProgress>? progress);

            [Post("/files"), Multipart]
            Task Upload(FilePart file, Guid album, Login owner);

            [Connect("{host}:443")]
            Task<Stream> Tunnel(string host);
        }
        """);

    [Fact]
    public Task Streams() => CheckAsync("""
        public abstract record Change;
        public record Added(int Id) : Change;

        [ApiClient]
        public interface IFeed
        {
            [Get("/changes"), EventStream, Event<Added>("added")]
            IAsyncEnumerable<SseItem<Change>> Watch(StreamOptions? options, CancellationToken cancellation);

            [Post("/chat"), EventStream(EndMarker = "[DONE]")]
            IAsyncEnumerable<string> Chat([Body] string prompt, CancellationToken cancellation);

            [Post("/sums")]
            IAsyncEnumerable<int> Sum([Body] IAsyncEnumerable<int> numbers, CancellationToken cancellation);
        }
        """);

    [Fact]
    public Task Models() => CheckAsync("""
        public class Order
        {
            public required int Id { get; init; }
            [JsonPropertyName("line_items")] public List<Line> Lines { get; set; } = [];
            public int Count => Lines.Count;
        }

        public record Line(string Product, int? Quantity = 1) { public Guid Batch { get; init; } }

        [ApiClient]
        public interface IOrders
        {
            [Post("/orders")]
            Task<Order> Place([Body] Order order);
        }
        """);

    private static async Task CheckAsync(string source) => await Verify((await Build.Run(source).AssertCleanAsync()).Driver);
}
