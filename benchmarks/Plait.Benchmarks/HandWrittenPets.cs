using System.Net;
using System.Net.Http.Json;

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

    private async Task<Pet> SendAsync(HttpRequestMessage request)
    {
        request.Version = HttpVersion.Version20;
        request.VersionPolicy = HttpVersionPolicy.RequestVersionExact;

        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        response.EnsureSuccessStatusCode();
        return (await response.Content.ReadFromJsonAsync(PetJson.Default.Pet))!;
    }
}
