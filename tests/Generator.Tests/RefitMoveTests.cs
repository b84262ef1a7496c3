using Microsoft.CodeAnalysis;

namespace Plait.Tests;

/// <summary>What the move from Refit writes, and what it reports. .ci/move-from-refit runs a whole application before and after.</summary>
public sealed class RefitMoveTests
{
    private static readonly MetadataReference[] Refit = [MetadataReference.CreateFromFile(typeof(Refit.RestService).Assembly.Location)];

    [Theory]
    [InlineData("[Post(\"/\")] Task A([Body(true)] Pet pet);", "[Post(\"/\")] Task A([Body] Pet pet);")]
    [InlineData("[Post(\"/\")] Task A([Body(BodySerializationMethod.UrlEncoded, true)] Pet pet);", "[Post(\"/\")] Task A([Body(BodySerializationMethod.UrlEncoded)] Pet pet);")]
    [InlineData("[Get(\"/\")] Task<IApiResponse<Pet>> A([Query(\"x\")] int page);", "[Get(\"/\")] Task<ApiResponse<Pet>> A([Query] int page);")]
    [InlineData("[Get(\"/\")] Task A([Query(\"_\", \"pet\", \"0\")] Pet pet);", "[Get(\"/\")] Task A([Query(\"pet\", Delimiter = \"_\", Format = \"0\")] Pet pet);")]
    [InlineData("[Get(\"/\")] Task A([Query(Name = \"n\")] int page);", "[Get(\"/\")] Task A([Query(\"n\")] int page);")]
    [InlineData("[Get(\"/{a}?b={b}\"), QueryUriFormat(UriFormat.Unescaped)] Task A(string a, string b);", "[Get(\"/{+a}?b={b}\"), AllowReserved] Task A(string a, string b);")]
    [InlineData("[Post(\"/{**a}\"), Multipart(\"b\")] Task A(string a, IEnumerable<StreamPart> b);", "[Post(\"/{+a}\"), Multipart] Task A(string a, IEnumerable<FilePart> b);")]
    [InlineData("[Get(\"/a b/{a}/{b?}\")] Task A(string a, string? b);", "[Get(\"/a%20b/{a}{/b}\")] Task A(string a, string? b);")]
    public async Task A_method_moves_and_builds(string before, string after)
    {
        var moved = await MoveAsync($"public interface IApi\n{{\n    {before}\n}}\npublic record Pet(int Id);");

        Assert.Equal($"using Plait;\n[ApiClient(RefitCompatible = true)]\npublic interface IApi\n{{\n    {after}\n}}\npublic record Pet(int Id);", moved);
        Build.Run(moved).Emit();
    }

    [Theory]
    [InlineData("response.StatusCode?.ToString()", "response.StatusCode.ToString()")]
    [InlineData("response.StatusCode.GetValueOrDefault()", "response.StatusCode")]
    [InlineData("new ByteArrayPart([65], \"a\")", "new FilePart((byte[])[65], \"a\")")]
    public async Task An_expression_moves_and_builds(string before, string after)
    {
        var moved = await MoveAsync($"static class C {{ static object? M(IApiResponse response) => {before}; }}");

        Assert.Contains($"=> {after};", moved, StringComparison.Ordinal);
        Build.Run(moved).Emit();
    }

    [Fact]
    public async Task Clients_that_would_share_a_name_get_one_each()
    {
        var moved = await MoveAsync("""
            public interface IPets { [Get("/")] Task A(); }
            public interface IPetsClient : IPets;
            """);

        Assert.Contains("[ApiClient(RefitCompatible = true)]\npublic interface IPets ", moved, StringComparison.Ordinal);
        Assert.Contains("Name = \"GeneratedPetsClient\")]\npublic interface IPetsClient ", moved, StringComparison.Ordinal);
        Build.Run(moved).Emit();
    }

    [Theory]
    [InlineData("public interface IApi { [Get(\"/\")] Task A([Property] int id); }", "Property was not converted")]
    [InlineData("public interface IApi { [Get(\"/\")] Task A([Query(SerializeNull = true)] int? id); }", "SerializeNull was not converted")]
    [InlineData("class C { object S = new RefitSettings { AuthorizationHeaderValueGetter = (_, _) => new(\"t\") }; }", "ApiOptions.TokenProvider")]
    [InlineData("class C { object S = new RefitSettings { CollectionFormat = CollectionFormat.Multi }; }", "CollectionFormat was not converted")]
    [InlineData("class C { object? M(ValidationApiException error) => error.Content; }", "read its Problem")]
    [InlineData("class C { object? M(IApiResponse response) => response.Headers!.ETag; }", "Headers was not converted")]
    [InlineData("class C { bool M(IApiResponse response) => response.StatusCode.HasValue; }", "never null")]
    [InlineData("public interface IApi { [Get(\"/{a-b}\")] Task A([AliasAs(\"a-b\")] int id); }", "cannot have a dash")]
    public async Task What_cannot_be_converted_is_reported_in_a_warning(string source, string advice)
    {
        var lines = (await MoveAsync(source)).Split('\n');

        Assert.Contains(lines, line => line.StartsWith("#warning Plait: ", StringComparison.Ordinal) && line.Contains(advice, StringComparison.Ordinal));
    }

    private static async Task<string> MoveAsync(string source) =>
        (await Editor.FixAsync($"using Refit;\n{source}", all: true, Build.Usings.Replace("global using Plait;", "", StringComparison.Ordinal), Refit))!;
}
