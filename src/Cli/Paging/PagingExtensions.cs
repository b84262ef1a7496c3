namespace Plait.Cli;

/// <summary>Reads the extensions in which other generators are told how an operation pages.</summary>
internal static class PagingExtensions
{
    /// <summary>Returns null if the operation has none that is understood.</summary>
    public static PagingPlan? Read(Method method) =>
        ReadAzure(method.Operation["x-ms-pageable"])
        ?? ReadFern(method.Operation["x-fern-pagination"])
        ?? ReadSpeakeasy(method.Operation["x-speakeasy-pagination"], method.Result.Type!);

    private static PagingPlan? ReadAzure(Node? extension) =>
        extension?.TextOf("nextLinkName") is { } link ? new PagingPlan { Items = extension.TextOf("itemName") ?? "value", Next = link } : null;

    private static PagingPlan? ReadFern(Node? extension)
    {
        if ((extension?.TextOf("cursor") ?? extension?.TextOf("offset"))?.Split('.')[^1] is not { } token)
        {
            return null;
        }

        var next = PathOf(extension!.TextOf("next_cursor"));
        var counts = PagingNames.OffsetParameters.Contains(Words.Plain(token)) ? "items" : "pages";
        return new PagingPlan { Items = PathOf(extension.TextOf("results")), Token = token, Next = next, Counts = next is null ? counts : null };
    }

    private static PagingPlan? ReadSpeakeasy(Node? extension, ApiType page)
    {
        var input = extension?.ItemsOf("inputs").FirstOrDefault(candidate => candidate.TextOf("type") is "cursor" or "offset" or "page");
        var outputs = extension?["outputs"];

        var plan = new PagingPlan
        {
            Items = PathOf(outputs?.TextOf("results")),
            Token = input?.TextOf("name"),
            Next = PathOf(outputs?.TextOf("nextCursor") ?? outputs?.TextOf("nextUrl")),
            Counts = input?.TextOf("type") switch { "offset" => "items", "page" => "pages", _ => null },
        };

        // A path that is more than names, as "$.data[-1].id" is, leaves it to the shapes.
        return plan.Counts is not null || (plan.Next is not null && WirePaths.Follow(page, plan.Next) is not null) ? plan : null;
    }

    private static string? PathOf(string? expression) => expression?.Split('.', 2) is ["$" or "$response", var path] ? path : null;
}
