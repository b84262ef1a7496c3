using System.Text.Json;
using System.Text.Json.Nodes;

namespace HueClient;

/// <summary>A home for the emulator: an array of resources, bare or in the envelope in which a bridge sends it.</summary>
internal static class ResourcesFile
{
    public static JsonArray? Load(string? path)
    {
        if (path is null)
        {
            return null;
        }

        var json = TextFile.ReadJson(path, ExitCode.Usage);

        if ((json is JsonObject envelope ? envelope["data"] : json) is not JsonArray resources)
        {
            throw new CommandException(ExitCode.Usage, $"{path} must hold a JSON array of resources.");
        }

        foreach (var (index, resource) in resources.Index())
        {
            if (FindFault(resource) is { } fault)
            {
                throw new CommandException(ExitCode.Usage, $"Resource {index + 1} of {path} {fault}.");
            }
        }

        return resources;
    }

    private static string? FindFault(JsonNode? resource)
    {
        if (resource is not JsonObject || resource["id"]?.GetValueKind() != JsonValueKind.String || resource["type"]?.GetValueKind() != JsonValueKind.String)
        {
            return "is not an object with an \"id\" and a \"type\"";
        }

        try
        {
            resource.Deserialize(HueJson.Default.Resource);
            return null;
        }
        catch (JsonException error)
        {
            return $"has a value of the wrong kind at {error.Path}";
        }
    }
}
