using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plait.Generator;

namespace Plait.Tests;

/// <summary>Which types get generated JSON, and what PLT051 says of the others. The Json tests run what is generated.</summary>
public sealed class MapperTests
{
    private const string Reads = "[ApiClient] public interface IApi { [Get(\"/\")] Task<Model> Get(); }";
    private const string Writes = "[ApiClient] public interface IApi { [Post(\"/\")] Task Send([Body] Model model); }";

    [Theory]
    [InlineData("public record Model(Part Part); public record Part(System.Collections.ArrayList Items);", "'Part.Items' holds 'ArrayList', which is a collection")]
    [InlineData("public record Model(List<IShape> Shapes); public interface IShape;", "'Model.Shapes' holds 'IShape', which is abstract or an interface")]
    [InlineData("public record Model(System.Net.IPAddress Address);", "'Model.Address' holds 'IPAddress', which is a type that Plait has no")]
    [InlineData("public record Model(dynamic Value);", "'Model.Value' holds 'dynamic', which is known only at run time")]
    [InlineData("public record Model(int[,] Grid);", "'Model.Grid' holds 'int[,]'")]
    [InlineData("public record Model(Dictionary<Model, int> Counts);", "has keys that JSON has no names for")]
    [InlineData("public record Model([property: JsonNumberHandling(JsonNumberHandling.WriteAsString)] int Id);", "member 'Id' with [JsonNumberHandling]")]
    [InlineData("[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)] public record Model(int Id);", "'Model' has [JsonUnmappedMemberHandling]")]
    [InlineData("public record Model : IJsonOnDeserialized { public void OnDeserialized() { } }", "implements IJsonOnDeserialized")]
    [InlineData("public class Model { public Model(int a) { } public Model(string b) { } }", "has no constructor that JSON can use")]
    [InlineData("public class Model(long id) { public int Id => (int)id; }", "parameter 'id' matches no property")]
    [InlineData("public record Model(int Id, [property: JsonPropertyName(\"ID\")] int Other);", "'Id' and 'Other', whose JSON names are the same")]
    [InlineData("public class Model { [JsonIgnore] public required int Id { get; set; } }", "required member 'Id' that JSON cannot set")]
    [InlineData("public record Model(Tree<int> Tree); public record Tree<T>(Tree<List<T>> Left, Tree<T[]> Right);", "nests its type arguments without end")]
    [InlineData("public class Model : List<Model>;", "'Model' is a collection")]
    [InlineData("[JsonDerivedType(typeof(Cat), \"cat\"), JsonPolymorphic(TypeDiscriminatorPropertyName = \"kind\")] public record Model; public record Cat(string Kind) : Model;", "also a member of 'Cat'")]
    public async Task A_type_that_cannot_be_matched_goes_to_the_serializer_and_is_named_under_trimming(string models, string reason)
    {
        var build = Build.Run($"{models}\n{Reads}");

        Assert.DoesNotContain("call.Reads(", build.GeneratedText, StringComparison.Ordinal);
        Assert.DoesNotContain(await build.GetDiagnosticsAsync(), diagnostic => diagnostic.Id != "PLT053");
        Assert.Contains(reason, await GetReasonAsync(build), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_object_is_named_only_where_it_is_written()
    {
        const string Model = "public record Model(object? Payload);";

        Assert.Empty(await Build.Run($"{Model}\n{Reads}").GetDiagnosticsAsync(isTrimmed: true));
        Assert.Contains("'Model.Payload' holds 'object'", await GetReasonAsync(Build.Run($"{Model}\n{Writes}")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_type_parameter_is_named()
    {
        var build = Build.Run("[ApiClient] public interface IApi { [Get(\"/\")] Task<List<T>> Get<T>(); }");

        Assert.Contains("'List<T>' is known only at run time", await GetReasonAsync(build), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("public record Model(int value, int json, int members, int index, int start, int hasOthers, int @class) { public int Instance { get; init; } }")]
    [InlineData("public class Model { [Obsolete(\"\", error: true)] public int Old { get; set; } [Obsolete] public int Older { get; set; } }")]
    [InlineData("public record Model(A.Pet First, B.Pet Second); namespace A { public record Pet(int Id); } namespace B { public record Pet(int Id); }")]
    [InlineData("public record Model(Pet First, pet2 Second, Pet2 Third); public record Pet; public record pet2; public record Pet2;")]
    [InlineData("public class Model : Base<string> { [JsonInclude] private Kind Hidden { get; set; } public enum Kind { A } } public class Base<T> where T : notnull { public T? Id { get; init; } }")]
    [InlineData("public record Model([property: JsonPropertyName(\"\\\"); } // \\n\\u2028\")] int Id, string Text = \"\\n*/\", DayOfWeek? Day = DayOfWeek.Friday, byte Small = 1, float Ratio = 1f);")]
    [InlineData("public class Model { public int Id { get; set; } public static int Shared { get; set; } public const int Limit = 1; public event Action? Changed { add { } remove { } } }")]
    public async Task An_awkward_model_is_generated_and_builds(string models)
    {
        var build = Build.Run($"{models}\n[ApiClient] public interface IApi {{ [Post(\"/\")] Task<Model> Echo([Body] Model model); }}");

        Assert.Contains("call.Reads(", build.GeneratedText, StringComparison.Ordinal);
        Assert.Contains("call.Writes(", build.GeneratedText, StringComparison.Ordinal);
        Assert.Empty((await build.GetDiagnosticsAsync(isTrimmed: true)).Select(Build.Describe));
    }

    [Fact]
    public void A_model_is_generated_once_and_again_only_when_it_changes()
    {
        const string Source = """
            public record Pet(int Id);
            public record Owner(string Name);
            [ApiClient] public interface IPets { [Get("/")] Task<Pet> Get(); [Get("/")] Task<Owner> GetOwner(); }
            [ApiClient] public interface IShop { [Post("/")] Task Add([Body] Pet pet); }
            """;

        var first = Build.Run(Source);
        var second = Build.Run(Build.Compile(Source.Replace("string Name", "string Name, int Age", StringComparison.Ordinal)), first.Driver);
        var steps = second.Driver.GetRunResult().Results[0].TrackedSteps;

        Assert.Single(first.Driver.GetRunResult().GeneratedTrees, tree => tree.FilePath.Contains("Json.Pet_", StringComparison.Ordinal));
        Assert.Equal([IncrementalStepRunReason.Modified, IncrementalStepRunReason.Unchanged], steps["Models"].SelectMany(step => step.Outputs).Select(output => output.Reason));
        Assert.DoesNotContain(steps["Clients"].SelectMany(step => step.Outputs), output => output.Reason == IncrementalStepRunReason.Modified);
    }

    [Fact]
    public void One_property_turns_it_off()
    {
        var driver = CSharpGeneratorDriver.Create(
            [new ClientGenerator().AsSourceGenerator()],
            parseOptions: Build.ParseOptions,
            optionsProvider: new ProjectProperties(new() { ["PlaitGeneratedJson"] = "false" }));

        var build = Build.Run(Build.Compile($"public record Model(int Id);\n{Reads}"), driver);

        Assert.Contains("ReadAsync<global::Model>", build.GeneratedText, StringComparison.Ordinal);
        Assert.DoesNotContain("Plait.Generated", build.GeneratedText, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "public record Model(int Id);", true)]
    [InlineData("[JsonSourceGenerationOptions(System.Text.Json.JsonSerializerDefaults.Web)]", "public record Model(int Id);", true)]
    [InlineData("[JsonSourceGenerationOptions(UseStringEnumConverter = true)]", "public record Model(int Id);", false)]
    [InlineData("", "public record Model { public int Id { get; init; } = 1; }", false)]
    public async Task Under_a_context_a_reader_is_used_only_where_it_changes_nothing(string options, string model, bool isUsed)
    {
        var build = await Build.Run($$"""
            {{model}}
            {{options}} [JsonSerializable(typeof(Model))] public partial class Context : JsonSerializerContext;
            [ApiClient(JsonContext = typeof(Context))] public interface IApi { [Post("/")] Task<Model> Echo([Body] Model model); }
            """).AssertCleanAsync();

        Assert.Equal(isUsed, build.GeneratedText.Contains("call.Reads(", StringComparison.Ordinal));
        Assert.DoesNotContain("call.Writes(", build.GeneratedText, StringComparison.Ordinal);
    }

    internal static async Task<string> GetReasonAsync(Build build) =>
        Build.Describe(Assert.Single(await build.GetDiagnosticsAsync(isTrimmed: true), diagnostic => diagnostic.Id == "PLT051"));
}
