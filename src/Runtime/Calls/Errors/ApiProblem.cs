using System.Text.Json;

namespace Plait;

/// <summary>Problem details (RFC 9457). A member of the wrong type is ignored, as §3.1 asks.</summary>
public sealed class ApiProblem
{
    internal const string MediaType = "application/problem+json";

    /// <summary>Creates problem details for a fake.</summary>
    public ApiProblem()
        : this([])
    {
    }

    private ApiProblem(Dictionary<string, JsonElement> members)
    {
        Type = TakeText("type") ?? "about:blank";
        Title = TakeText("title");
        Detail = TakeText("detail");
        Instance = TakeText("instance");
        Status = members.Remove("status", out var status) && status.ValueKind == JsonValueKind.Number && status.TryGetInt32(out var code)
            ? code
            : null;
        Extensions = members.AsReadOnly();

        string? TakeText(string name) => members.Remove(name, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
    }

    /// <summary>A URI reference that names the type of problem.</summary>
    public string Type { get; init; }

    /// <summary>A summary of that type.</summary>
    public string? Title { get; init; }

    /// <summary>The status that the origin server gave.</summary>
    public int? Status { get; init; }

    /// <summary>An explanation of this occurrence.</summary>
    public string? Detail { get; init; }

    /// <summary>A URI reference that names this occurrence.</summary>
    public string? Instance { get; init; }

    /// <summary>All other members, such as <c>errors</c> or <c>traceId</c>.</summary>
    public IReadOnlyDictionary<string, JsonElement> Extensions { get; init; }

    /// <summary>Returns null for text that is no JSON object.</summary>
    internal static ApiProblem? Parse(string json)
    {
        try
        {
            var members = new Dictionary<string, JsonElement>();

            foreach (var member in JsonElement.Parse(json).EnumerateObject())
            {
                members[member.Name] = member.Value;
            }

            return new ApiProblem(members);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}
