using System.Text;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Plait.Tests.Values;

internal static class SeenPairs
{
    /// <summary>The pairs of the query, form or parts, as ASP.NET Core decodes them. A file is <c>name=@file;type;content</c>.</summary>
    public static async Task<List<string>> ReadPairsAsync(this Seen request)
    {
        if (request["content-type"] is not { } type)
        {
            return Decode(request.Target.Split('?').Last());
        }

        if (MediaTypeHeaderValue.Parse(type).Boundary.Value is not { } boundary)
        {
            return Decode(Encoding.UTF8.GetString(request.Body));
        }

        var reader = new MultipartReader(boundary, new MemoryStream(request.Body));
        var pairs = new List<string>();

        while (await reader.ReadNextSectionAsync() is { } part)
        {
            var disposition = part.GetContentDispositionHeader()!;
            var file = disposition.FileName.HasValue ? $"@{disposition.FileName};" : "";
            var partType = part.ContentType is null ? "" : $"{part.ContentType};";
            pairs.Add($"{disposition.Name}={file}{partType}{await part.ReadAsStringAsync()}");
        }

        return pairs;
    }

    private static List<string> Decode(string encoded)
    {
        var pairs = new List<string>();

        foreach (var pair in new QueryStringEnumerable(encoded))
        {
            pairs.Add($"{pair.DecodeName()}={pair.DecodeValue()}");
        }

        return pairs;
    }
}
