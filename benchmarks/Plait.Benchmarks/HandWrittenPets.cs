using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Benchmarks;

/// <summary>The same calls on HttpClient, written as a careful person would.</summary>
internal sealed class HandWrittenPets(HttpClient client)
{
    public Task<Pet> Get(int id, string tenant)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, $"/pets/{id}");
        request.Headers.TryAddWithoutValidation("x-tenant", tenant);
        return SendAsync(request);
    }

    public Task<Pet> Add(Pet pet) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Post, "/pets") { Content = JsonContent.Create(pet, PetJson.Default.Pet) });

    public Task<Stream> Download() => client.GetStreamAsync("/blob");

    public async Task<string> Upload(Stream content)
    {
        using var response = await client.PutAsync("/blob", new StreamContent(content));
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }

    public async Task<IAsyncEnumerable<SseItem<T>>> Watch<T>(JsonTypeInfo<T> type, CancellationToken cancellation = default)
    {
        var stream = await client.GetStreamAsync("/events", cancellation);
        return SseParser.Create(stream, (_, data) => JsonSerializer.Deserialize(data, type)!).EnumerateAsync(cancellation);
    }

    private async Task<Pet> SendAsync(HttpRequestMessage request)
    {
        request.Version = HttpVersion.Version20;
        request.VersionPolicy = HttpVersionPolicy.RequestVersionExact;

        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        response.EnsureSuccessStatusCode();
        return (await response.Content.ReadFromJsonAsync(PetJson.Default.Pet))!;
    }
}
