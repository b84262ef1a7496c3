using System.Net;
using Refit;
using Shop.Security;

namespace Shop;

[PathPrefix("/v1")]
public interface IPets : ICrud<Pet>
{
    [Get("/pets")]
    Task<IApiResponse<List<Pet>>> List(int[] ids, bool isNew, DateTime since, [Query("-", "f")] Filter filter, [Query("x")] int page);

    [Post("/pets")]
    Task<IApiResponse> Add([Body(true)] Pet pet);

    [Put("/pets/{id}")]
    Task<Pet> Replace(int id, [Body(BodySerializationMethod.Serialized, buffered: true)] Pet pet, [Authorize("Bearer")] string token);

    [Post("/login")]
    Task LogIn([Body(BodySerializationMethod.UrlEncoded)] Filter form);

    [Get("/files/{**path}")]
    Task<HttpResponseMessage> Download(string path);

    [Get("/search/{scope}")]
    [QueryUriFormat(UriFormat.Unescaped)]
    Task<string> Search(string scope, string q);

    [Get("/plain"), QueryUriFormat(UriFormat.UriEscaped)]
    Task Plain([Query(CollectionFormat.Multi)] string[] tags, [Query(Format = "0.0")] double weight, [Query(".", "p")] int count);

    [Multipart("boundary")]
    [Post("/photos")]
    Task Upload([AliasAs("photo")] StreamPart first, ByteArrayPart second, FileInfoPart third, int count);

    [Get("/missing")]
    Task<Pet> Missing();
}

[Headers("User-Agent: shop")]
public interface ICrud<T>
{
    [Get("/one")]
    Task<Refit.ApiResponse<T>> One();
}

/// <summary>The name that the generated class would have.</summary>
public sealed class PetsClient(IPets pets, TokenProvider tokens)
{
    public async Task RunAsync()
    {
        using var listed = await pets.List([1, 2], isNew: true, new DateTime(2026, 1, 2), new Filter(Coat.WireHaired, [3, 4]), page: 5);
        await (await pets.One()).EnsureSuccessStatusCodeAsync().ConfigureAwait(false);
        Console.WriteLine($"{listed.StatusCode!.Value} {listed.ReasonPhrase} {listed.RequestMessage!.RequestUri!.AbsolutePath} {listed.Content?.Count}");
        Console.WriteLine(listed.Headers!.TryGetValues("X-Total", out var totals) ? totals.First() : "none");

        using var added = await pets.Add(new Pet(1, Coat.WireHaired));
        Console.WriteLine(await pets.Replace(1, new Pet(1, Coat.Smooth), tokens.Token) is null);
        await pets.LogIn(new Filter(Coat.WireHaired, [3, 4]));
        Console.WriteLine((await pets.Download("a b/c?d%20.txt")).StatusCode);
        await pets.Search("a/b", "kind:dog,cat");
        await pets.Plain(["a", "b"], 1.25, 7);

        await File.WriteAllTextAsync("c.txt", "c");
        string? type = "text/csv";
        await pets.Upload(new StreamPart(new MemoryStream("a"u8.ToArray()), "a.png", "image/png"), new("b"u8.ToArray(), "b.csv", type), new FileInfoPart(new FileInfo("c.txt"), "c.txt", contentType: "text/plain"), 3);

        try
        {
            await pets.Missing();
        }
        catch (ApiException error) when (error.StatusCode == HttpStatusCode.NotFound)
        {
            Console.WriteLine($"{error.HttpMethod} {error.Uri!.AbsolutePath} {await error.GetContentAsAsync<Pet>()}");
        }
    }
}

public enum Coat { Smooth, WireHaired }

public sealed record Pet(int Id, Coat Coat);

public sealed record Filter(Coat Coat, int[] Ages);
