using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using HueClient;

namespace Plait.Tests;

/// <summary>What real Hue bridges sent, with the sample's models.</summary>
public sealed partial class CaptureTests
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        AllowOutOfOrderMetadataProperties = true,
    };

    private static readonly JsonSerializerOptions ByReflection = new(Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };

    [ApiClient]
    internal interface IHome
    {
        [Post("/")]
        Task<Resource[]> Echo([Body] Resource[] resources);
    }

    [Theory]
    [InlineData("aiohue-v2_resources.json", 166)]
    [InlineData("aiohue-v2_resources-2025.json", 70)]
    public async Task A_captured_home_is_read_and_written_as_the_serializer_does(string file, int count)
    {
        using var mirror = new Mirror { Answer = await File.ReadAllTextAsync(Prerequisites.Data($"hue/{file}")) };
        var expected = JsonSerializer.Deserialize<Resource[]>(mirror.Answer, ByReflection)!;

        var actual = await new HomeClient(mirror.Client, new ApiOptions { Json = Options }).Echo(expected);

        Assert.Equal(count, actual.Length);
        Assert.Equal(Dump.Of(expected), Dump.Of(actual));
        Assert.Equal(JsonSerializer.Serialize(expected, ByReflection), mirror.Sent);
    }
}
