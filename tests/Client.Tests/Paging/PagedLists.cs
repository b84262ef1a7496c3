using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Plait.Tests.Lists;

/// <summary>Serves the numbers from 1 up in pages, with every sign of the next page at once.</summary>
public sealed class PagedLists(int count, int pageSize)
{
    public Task AnswerAsync(HttpContext context, byte[] body)
    {
        var request = context.Request;
        var start = Number(request.Query["after"]) ?? Number(request.Headers["X-After"]) ?? Number(request.Query["offset"]) ?? InBody(body);
        start ??= ((Number(request.Query["page"]) ?? 1) - 1) * pageSize;

        var end = Math.Min(start.Value + pageSize, count);
        var entries = $"[{string.Join(',', Enumerable.Range(start.Value + 1, Math.Max(end - start.Value, 0)).Select(id => $$"""{"id":{{id}}}"""))}]";
        var next = $"{request.Path}?after={end}";
        var meta = $$"""{"cursor":"{{end}}","offset":{{end}},"url":"{{request.Scheme}}://{{request.Host}}{{next}}","path":"{{next[1..]}}"}""";
        var hasMore = end < count;

        context.Response.ContentType = "application/json";
        context.Response.Headers["X-Total"] = $"{count}";
        context.Response.Headers["X-Next"] = hasMore ? $"{end}" : null;
        context.Response.Headers.Link = hasMore ? $"</bare>; rel=\"first\", <{next}>; rel=\"next\"" : "</bare>; rel=\"first\"";

        var sheet = $$"""{"entries":{{entries}},"meta":{{(hasMore ? meta : "{}")}},"has_more":{{(hasMore ? "true" : "false")}},"total":{{count}}}""";
        return context.Response.WriteAsync(request.Path == "/bare" ? entries : sheet);
    }

    private static int? Number(string? text) => text is null ? null : int.Parse(text, CultureInfo.InvariantCulture);

    private static int? InBody(byte[] body) =>
        body.Length > 0 && JsonElement.Parse(body).GetProperty("place") is { ValueKind: JsonValueKind.Object } place ? place.GetProperty("after").GetInt32() : null;
}
