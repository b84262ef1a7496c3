using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static Microsoft.CodeAnalysis.IncrementalStepRunReason;

namespace Plait.Tests;

/// <summary>C# as people write it. Each case must build without a warning, and ends with a use of its client.</summary>
public sealed class LanguageTests
{
    private static readonly Dictionary<string, string> Cases = new()
    {
        ["names"] = """
            [ApiClient] public interface IPets;
            [ApiClient] public interface IShopClient;
            [ApiClient] public interface Items;
            [ApiClient(Name = "class")] public interface IOther;
            class Use { object[] All(Uri uri) => [new PetsClient(uri), new ShopClient(uri), new ItemsClient(uri), new @class(uri)]; }
            """,
        ["equal names in two namespaces, and names that differ in case"] = """
            namespace A { [ApiClient] public interface IPets; [ApiClient] public interface IPETS; }
            namespace B.@event { [ApiClient] public interface IPets; [ApiClient] public interface IPets<T>; }
            class Use { object[] All(Uri uri) => [new A.PetsClient(uri), new A.PETSClient(uri), new B.@event.PetsClient(uri), new B.@event.PetsClient<int>(uri)]; }
            """,
        ["namespaces and types that hide the platform's"] = """
            namespace Mine.System.Plait
            {
                class Uri; class Task; class ApiOptions;
                [ApiClient] interface IPets { [Get("/")] global::System.Threading.Tasks.Task<Uri> Get(); }
            }
            """,
        ["nested in partial types"] = """
            public partial class Outer<TKey> { internal partial record struct Inner { [ApiClient] private interface IPets { [Get("/{id}")] Task Get(TKey id); }
            static IPets Use(Uri uri) => new PetsClient(uri); } }
            """,
        ["nested in a type that is not partial"] = """
            static class Outer { [ApiClient] public interface IPets { [Get("/")] Task Get(); } }
            class Use { Outer.IPets Get(Uri uri) => new PetsClient(uri); }
            """,
        ["generic interfaces and methods"] = """
            public interface IHasId { int Id { get; } }
            public record Box<T>(T Value);
            [ApiClient] public interface ICrud<T, in TKey> where T : class, IHasId, new() where TKey : notnull
            {
                [Get("/{key}")] Task<T?> Read(TKey key);
                [Put("/{item.Id}")] Task Write([Body] T item);
                [Get("/")] Task<TOut?> Convert<TOut>(TOut? seed = default) where TOut : struct;
                [Get("/")] Task<TOut?> Find<TOut, TValue>(Box<TValue>? box, TValue? value = default);
                [Get("/")] IAsyncEnumerable<TItem> List<TItem>(CancellationToken token) where TItem : unmanaged, IComparable<TItem>;
            }
            """,
        ["inheritance with diamonds, hiding and equal signatures"] = """
            public interface IRoot { [Get("/root")] Task Ping(); }
            public interface ILeft<T> : IRoot { [Get("/left")] Task<T> Get(); [Get("/")] Task<TOut?> Pick<TOut>(); }
            public interface IRight : IRoot { [Get("/right")] Task<string> Get(); [Get("/")] Task<TOut?> Pick<TOut>() where TOut : class; }
            [ApiClient] public interface IBoth : ILeft<int>, ILeft<long>, IRight { [Get("/both")] new Task Ping(); }
            """,
        ["default methods, static members and overrides"] = """
            public interface IBase { Task Unannotated(); }
            [ApiClient] public interface IPets : IBase
            {
                const int Limit = 5;
                static string Name => "pets";
                string Title => Name;
                [Get("/")] Task<int> Count();
                [Get("/")] Task<int> CountWithBody() => Task.FromResult(0);
                async Task<bool> Any() => await Count() > Helper();
                private static int Helper() => 0;
                Task IBase.Unannotated() => Count();
            }
            """,
        ["members in the user's own part of the class"] = """
            [ApiClient] public interface IPets : IDisposable { [Get("/")] Task Get(); Task Get(int times); string Name { get; } }
            internal sealed partial class PetsClient { public Task Get(int times) => Get(); public string Name => ""; public void Dispose() { } }
            """,
        ["any word as a name"] = """
            public record Words(int @class, string @string);
            [ApiClient] public interface IPets
            {
                [Post("/{class}/{event}"), Multipart] Task @return(int @class, string @event, int call, int call_, int parts, int _endpoint, int var, int await, int global, int cancellation);
                [Post("/")] Task Form([Body(BodySerializationMethod.UrlEncoded)] Words form, [Query] Words @this, int options, int größe);
                [Get("/")] Task PetsClient();
                [Get("/")] Task<string> ToString();
            }
            """,
        ["default values of every kind"] = """
            public enum Size : long { Small = -1, Large = 1 }
            [ApiClient] public interface IPets
            {
                [Get("/")] Task Get(string text = "a\"b\n", char letter = '\'', float f = 1.5f, double d = double.NaN, decimal m = 0.1m, long l = long.MinValue,
                    uint u = uint.MaxValue, bool flag = true, Size size = Size.Small, Size? odd = (Size)(-7), Size? none = null, Guid id = default, object? any = null, params int[] rest);
                [Get("/")] Task Spread(in int id, CancellationToken? token = null, params IEnumerable<string> tags);
            }
            class Use { Task Get(Uri uri) => new PetsClient(uri).Get(); }
            """,
        ["nullable annotations and none"] = """
            #pragma warning disable PLT053
            [ApiClient] public interface IAware { [Get("/")] Task<List<string?>?> A(string? text); [Get("/")] ValueTask<ApiResponse<string?>?> B(); [Get("/")] Task<(int Id, string? Name)> C(); }
            #nullable disable
            public class Filter { public Filter2 Inner { get; set; } }
            public class Filter2 { public string Text { get; set; } }
            [ApiClient] public interface IOblivious { [Get("/")] Task<string> A(string text = null, Filter filter = null); }
            class Use { Task Get(Uri uri) => new ObliviousClient(uri).A(null); }
            """,
        ["disposable, partial, obsolete and internal"] = """
            internal record Secret(int Id);
            [Obsolete] public record Old(int Id);
            [ApiClient] public partial interface IPets : IDisposable, IAsyncDisposable { [Get("/"), Obsolete] Task<Old> Get(); }
            public partial interface IPets { [Get("/")] internal Task<Secret> Peek(); }
            """,
        ["text that would break out of a literal or comment"] = """
            [ApiClient] public interface IPets
            {
                [Get("/*/'x'/é"), Headers("X-A: \"); throw null; //\\")] Task Get([AliasAs("a\"\n\u2028\ud800")] int a, [Query(Format = "\"\\")] int b);
            }
            """,
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public async Task It_builds_without_a_warning(string name) => Assert.NotEmpty((await Build.Run(Cases[name]).AssertCleanAsync()).GeneratedText);

    [Fact]
    public async Task A_client_is_as_visible_as_its_interface()
    {
        var build = await Build.Run("[ApiClient] public interface IOpen; [ApiClient] interface IHidden;").AssertCleanAsync();

        Assert.Equal(Accessibility.Public, build.Output.GetTypeByMetadataName("OpenClient")!.DeclaredAccessibility);
        Assert.Equal(Accessibility.Internal, build.Output.GetTypeByMetadataName("HiddenClient")!.DeclaredAccessibility);
    }

    [Fact]
    public async Task Methods_are_inherited_from_another_assembly()
    {
        var library = Build.Run("""
            public record Page([AliasAs("n")] int Number);
            [Headers("X-Library: 1")] public interface ICrud<T> { [Get("/items/{id}")] Task<T?> Read(int id, Page page, CancellationToken token = default); }
            """);

        var build = await Build.Run("[ApiClient] public interface IPets : ICrud<string>;", MetadataReference.CreateFromImage(library.Emit())).AssertCleanAsync();

        Assert.Contains("\"X-Library\"u8", build.GeneratedText, StringComparison.Ordinal);
        Assert.Contains("Query.Add(\"n\"u8, page?.Number)", build.GeneratedText, StringComparison.Ordinal);
        Assert.Contains("ReadOrNullAsync<string?>(token)", build.GeneratedText, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Half_typed_code_crashes_neither_the_generator_nor_the_analyzers()
    {
        const string Source = """
            [ApiClient(Prefix = "/v1", Name = "P", JsonContext = typeof(Json)), Headers("A: b")]
            public interface IPets<T> : IDisposable where T : class
            {
                [Post("/a/{id}{?q*}"), ErrorResponse<T>(404), Timeout(5)] Task<T> Add([Body] T pet, int id, [Query(CollectionFormat.Csv)] int[] q, [Header("h")] Guid h = default);
                [Get("/e"), EventStream("a", EndMarker = "x"), Event<string>("b")] IAsyncEnumerable<string> Watch();
                [Connect("{h}:1")] Task<Stream> Open(string h);
                int Count { get; }
            }
            """;

        // Typed up to each point, and with each stretch of a few characters missing.
        var sources = Enumerable.Range(0, Source.Length / 2).Select(half => Source[..(2 * half)])
            .Concat(Enumerable.Range(0, (Source.Length / 3) - 2).Select(third => Source.Remove(3 * third, 4)));

        var generated = 0;

        foreach (var source in sources)
        {
            // Each of these two fails the test on a crash.
            var build = Build.Run(source);
            await build.GetDiagnosticsAsync();
            generated += build.GeneratedText.Length > 0 ? 1 : 0;
        }

        Assert.True(generated > 200, $"Only {generated} sources got as far as the generator.");
    }

    [Fact]
    public void An_unrelated_edit_regenerates_nothing_and_a_related_one_only_its_client()
    {
        const string Source = """
            [ApiClient] public interface IPets { [Get("/pets/{id}"), Headers("A: b")] Task<string> Get(int id, Filter filter); }
            [ApiClient] public interface IShops { [Get("/shops")] Task List(); }
            public record Filter(int Size);
            """;

        var input = Build.Compile(Source);
        var first = Build.Run(input);

        // The last output is the file of JSON mappers.
        Assert.Equal([Cached, Cached, Cached], Edit("// moved down\n" + Source + "class Unrelated;"));
        Assert.Equal([Modified, Cached, Cached], Edit(Source.Replace("int Size", "int Weight", StringComparison.Ordinal)));

        IEnumerable<IncrementalStepRunReason> Edit(string edited)
        {
            var changed = input.ReplaceSyntaxTree(input.SyntaxTrees[0], CSharpSyntaxTree.ParseText(edited, Build.ParseOptions, "Source.cs"));
            var steps = Build.Run(changed, first.Driver).Driver.GetRunResult().Results[0].TrackedOutputSteps.Single().Value;
            return steps.SelectMany(step => step.Outputs).Select(output => output.Reason);
        }
    }
}
