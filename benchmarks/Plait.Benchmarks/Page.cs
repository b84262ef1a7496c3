using System.Text.Json;
using System.Text.Json.Serialization;

namespace Benchmarks;

/// <summary>A page of an issue tracker's list. The models have half of the members that the document has.</summary>
public sealed record Page(int TotalCount, List<Issue> Items)
{
    public const int Size = 30;

    /// <summary>Looks at every record, at a small part of the cost of reading it. The benchmarks compare their first answer in full.</summary>
    public void Check()
    {
        var isRight = Items.Count == Size && TotalCount == 1234;

        for (var index = 0; isRight && index < Size; index++)
        {
            var issue = Items[index];
            isRight = issue.Number == index && issue.User.Id == 500 + index && issue.Labels is [_, { Color: "a2eeef" }] && issue.Reactions.TotalCount == index % 7;
        }

        if (!isRight)
        {
            throw new InvalidOperationException("The page was misread.");
        }
    }
}

public sealed record Issue(
    long Id,
    int Number,
    string Title,
    string State,
    bool Locked,
    User User,
    List<Label> Labels,
    Reactions Reactions,
    DateTimeOffset CreatedAt,
    DateTimeOffset? ClosedAt,
    string? Body);

public sealed record User(long Id, string Login, string AvatarUrl, bool SiteAdmin);

public sealed record Label(long Id, string Name, string Color);

public sealed record Reactions(int TotalCount, int Heart);

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
[JsonSerializable(typeof(Page))]
public sealed partial class PageJson : JsonSerializerContext;
