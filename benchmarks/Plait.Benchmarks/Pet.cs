using System.Text.Json;
using System.Text.Json.Serialization;

namespace Benchmarks;

public sealed record Pet(int Id, string Name, string Species, bool Vaccinated)
{
    public const string Json = """{"id":7,"name":"Biscuit","species":"dog","vaccinated":true}""";

    public static Pet Expected { get; } = new(7, "Biscuit", "dog", true);

    public void Check()
    {
        if (this != Expected)
        {
            throw new InvalidOperationException($"The answer was {this}.");
        }
    }
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Pet))]
public sealed partial class PetJson : JsonSerializerContext;
