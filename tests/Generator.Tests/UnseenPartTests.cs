using System.Net;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Plait.Generator;

namespace Plait.Tests;

/// <summary>A generator sees neither another's output nor another assembly's private members. Neither may be lost.</summary>
public sealed class UnseenPartTests
{
    private const string Program = """
        public record Wrapper(int Before, Model Model);

        [ApiClient]
        public interface IApi { [Post("/")] Task<Wrapper> Echo([Body] Wrapper? wrapper); }

        public static class Program
        {
            public static async Task RunAsync(HttpClient http) => await new ApiClient(http).Echo(await new ApiClient(http).Echo(null));
        }
        """;

    private const string Document = """{"before":1,"model":{"id":2,"name":"Rex"}}""";

    [Theory]
    [InlineData("public partial class Model { public int Id { get; set; } }", "public partial class Model { public string Name { get; set; } = \"\"; }")]
    [InlineData("public partial class Model { public int Id { get; set; } }", "public partial class Model { [JsonInclude, JsonPropertyName(\"name\")] internal string Text = \"\"; }")]
    [InlineData("public partial class Model { public int Id { get; set; } }", "public partial class Model : Named; public class Named { public string? Name { get; set; } }")]
    [InlineData("public record Model(int Id, Name Name); public partial struct Name;", """
        [JsonConverter(typeof(Converter))]
        public partial struct Name
        {
            public class Converter : JsonConverter<Name>
            {
                public override Name Read(ref System.Text.Json.Utf8JsonReader reader, Type type, System.Text.Json.JsonSerializerOptions options) => default;
                public override void Write(System.Text.Json.Utf8JsonWriter writer, Name value, System.Text.Json.JsonSerializerOptions options) => writer.WriteStringValue("Rex");
            }
        }
        """)]
    public async Task What_another_generator_adds_is_read_and_written_and_named_under_trimming(string written, string generated)
    {
        var driver = CSharpGeneratorDriver.Create([new ClientGenerator().AsSourceGenerator(), new Adding(generated).AsSourceGenerator()], parseOptions: Build.ParseOptions);
        var build = Build.Run(Build.Compile($"{written}\n{Program}"), driver);

        Assert.Contains("call.Reads(", build.GeneratedText, StringComparison.Ordinal);
        Assert.Equal(Document, await EchoAsync(build.Emit()));
        Assert.Contains("from another source generator", await MapperTests.GetReasonAsync(build), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "public string? Name { get; set; }", "PLT044")]
    [InlineData("public partial string? Name { get; set; }", "public partial string? Name { get => null; set { } }", null)]
    public async Task A_property_that_another_generator_adds_to_a_query_is_a_warning(string written, string generated, string? expected)
    {
        var other = new Adding($"public partial class Model {{ {generated} }}");
        var driver = CSharpGeneratorDriver.Create([new ClientGenerator().AsSourceGenerator(), other.AsSourceGenerator()], parseOptions: Build.ParseOptions);
        var source = $"public partial class Model {{ public int Age {{ get; set; }} {written} }} [ApiClient] public interface IApi {{ [Get] Task A(Model model); }}";

        var diagnostics = await Build.Run(Build.Compile(source), driver).GetDiagnosticsAsync();

        Assert.Equal(expected is null ? [] : [expected], diagnostics.Select(diagnostic => diagnostic.Id));
    }

    [Theory]
    [InlineData("public record Model(int Id, string Name);")]
    [InlineData("public class Model { public required int Id { get; init; } public string? Name { get; init; } }")]
    [InlineData("public class Model { public int Id { get; set; } [JsonInclude] private string? Name { get; set; } }")]
    [InlineData("public class Model { public int Id { get; set; } [JsonInclude] public string? Name { get; private set; } }")]
    [InlineData("public class Model { public Model() { } [JsonConstructor] internal Model(int id, string name) => (Id, Name) = (id, name); public int Id { get; } public string? Name { get; } }")]
    public async Task A_model_of_another_assembly_keeps_what_its_reference_assembly_hides(string model)
    {
        var library = Build.Compile(model);
        using var image = new MemoryStream();
        using var surface = new MemoryStream();
        Assert.True(library.Emit(image, metadataPEStream: surface, options: new EmitOptions(includePrivateMembers: false)).Success);

        var build = await Build.Run(Program, MetadataReference.CreateFromImage(surface.ToArray())).AssertCleanAsync();

        Assert.Equal(Document, await EchoAsync(image.ToArray(), build.Emit()));
    }

    [Fact]
    public async Task A_constructor_that_names_a_type_of_an_assembly_that_is_not_referenced_breaks_no_build()
    {
        var hidden = Build.Run("public class Row;");
        var library = Build.Run(
            "public record Model { [JsonConstructor] public Model(int id) => Id = id; public Model(Row row) { } public int Id { get; } public string? Name { get; set; } }",
            MetadataReference.CreateFromImage(hidden.Emit()));

        var build = await Build.Run(Program, MetadataReference.CreateFromImage(library.Emit())).AssertCleanAsync();

        Assert.Equal(Document, await EchoAsync(hidden.Emit(), library.Emit(), build.Emit()));
    }

    /// <summary>Gives what the program sends back of the document.</summary>
    private static async Task<string?> EchoAsync(params byte[][] images)
    {
        var context = new AssemblyLoadContext(name: null, isCollectible: true);
        var program = images.Select(image => context.LoadFromStream(new MemoryStream(image))).ToList()[^1].GetType("Program")!;
        using var server = new Answering();
        using var http = new HttpClient(server) { BaseAddress = new Uri("http://localhost") };

        await (Task)program.GetMethod("RunAsync")!.Invoke(null, [http])!;
        return server.Sent;
    }

    private sealed class Answering : HttpMessageHandler
    {
        public string? Sent { get; private set; }

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Sent = request.Content is null ? null : await request.Content.ReadAsStringAsync(cancellationToken);
            return new HttpResponseMessage(HttpStatusCode.OK) { Content = new StringContent(Document) };
        }
    }

    private sealed class Adding(string source) : IIncrementalGenerator
    {
        public void Initialize(IncrementalGeneratorInitializationContext context) =>
            context.RegisterSourceOutput(context.CompilationProvider, (output, _) => output.AddSource("Added.g.cs", $"#nullable enable\n{source}"));
    }
}
