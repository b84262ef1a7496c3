using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plait.Cli;

namespace Plait.Tests;

/// <summary>Reads each example of a JSON response as its method's result or declared error, uses every property, and writes it back.</summary>
internal static class Examples
{
    public static IEnumerable<(Node Example, string? Loss)> Check(Document document, List<Imported> methods) =>
        from operation in Operation.AllOf(document)
        let plain = methods.First(imported => imported.Method.Operation == operation.Node)
        from response in operation.Responses
        let type = response.Status is ['2', ..] ? ResultOf(plain) : ErrorOf(plain.Compiled, response.Status)
        where type is not null
        from example in Of(operation, response.Response, document).Concat(response.Status == "200" ? InExtension(operation) : [])
        let json = Parse(example, type)
        where json is not null
        select (example, LossOf(json.Value, type));

    private static Type? ResultOf(Imported plain) =>
        plain.Method.Result is { Kind: ResultKind.Value, Accept: { } accept } && accept.Contains("json", StringComparison.Ordinal) ? plain.Compiled.ReturnType.GenericTypeArguments[0] : null;

    private static Type? ErrorOf(MethodInfo method, string status) => method.GetCustomAttributes().Concat(method.DeclaringType!.GetCustomAttributes())
        .Where(attribute => attribute.GetType().Name == typeof(ErrorResponseAttribute<>).Name)
        .Select(attribute => (Type: attribute.GetType().GenericTypeArguments[0], Statuses: (IReadOnlyList<int>)attribute.GetType().GetProperty("StatusCodes")!.GetValue(attribute)!))
        .OrderBy(error => error.Statuses.Count == 0)
        .FirstOrDefault(error => error.Statuses.Count == 0 || error.Statuses.Any(code => $"{code}" == status))
        .Type;

    private static JsonNode? ToJson(Node node) => node.Kind switch
    {
        NodeKind.Map => new JsonObject(node.Members.Select(member => KeyValuePair.Create(member.Key, ToJson(member)))),
        NodeKind.List => new JsonArray([.. node.Items.Select(ToJson)]),
        NodeKind.String => node.Text,
        NodeKind.Number => JsonValue.Create(decimal.Parse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture)),
        _ => JsonNode.Parse(node.Text),
    };

    private static IEnumerable<Node> Of(Operation operation, Node response, Document document) => operation.ContentOfResponse(response)
        .Where(content => MediaTypes.IsJson(content.Type))
        .SelectMany(content => content.Node.MembersOf("examples")
            .Select(example => document.IsSwagger ? example : document.Follow(example)?["value"])
            .Append(content.Node["example"] ?? document.Follow(content.Schema)?["example"]))
        .OfType<Node>();

    /// <summary>OpenAI has its examples in an extension, beside those of its streams.</summary>
    private static IEnumerable<Node> InExtension(Operation operation) => operation.Node["x-oaiMeta"]?["examples"] is { } examples
        ? examples.Items.Prepend(examples).Where(example => example.TextOf("title")?.Contains("tream", StringComparison.Ordinal) != true).Select(example => example["response"]).OfType<Node>()
        : [];

    /// <summary>Some are JSON in a string. Returns null for one of those that is no JSON, as it has "..." in it, say.</summary>
    private static JsonElement? Parse(Node example, Type result)
    {
        try
        {
            return JsonElement.Parse(example.Kind == NodeKind.String && result != typeof(string) ? example.Text : ToJson(example)?.ToJsonString() ?? "null");
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static string? LossOf(JsonElement json, Type result)
    {
        try
        {
            var value = json.Deserialize(result, JsonSerializerOptions.Web);
            var faults = Values.Faults(value);
            return faults is [var first, ..] ? first : Values.AreSame(json, JsonSerializer.SerializeToElement(value, result, JsonSerializerOptions.Web)) ? null : "It is written back changed.";
        }
        catch (JsonException error)
        {
            return error.Message;
        }
    }
}
