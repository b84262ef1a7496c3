using System.Security.Cryptography;
using System.Text.Json;
using Plait.Servers;

namespace Benchmarks;

/// <summary>A 40 kB page of 30 nested records, read from nginx and posted to Kestrel, over TLS.</summary>
internal static class Pages
{
    private const int InFlight = 16;
    private const int CallsPerRound = 2_000;

    private static readonly string Document = $$"""
        {"totalCount":1234,"incompleteResults":false,"searchType":"lexical","items":[{{string.Join(',', Enumerable.Range(0, Page.Size).Select(Record))}}]}
        """;

    private static readonly Page Expected = JsonSerializer.Deserialize(Document, PageJson.Default.Page)!;

    public static async Task GetAsync()
    {
        using var nginx = await StartNginxAsync();
        using var clients = new Clients(nginx.Https);

        if (Write(await clients.Plait.GetPage()) != Write(Expected) || Write(await clients.Refit.GetPage()) != Write(Expected))
        {
            throw new InvalidOperationException("The page was misread.");
        }

        await Rounds.CompareAsync(
            $"A page of {Document.Length:N0} bytes, {InFlight} in flight",
            "call",
            Rounds.Many,
            Load.Of("Plait", InFlight, CallsPerRound, clients.Plait.GetPage, page => page.Check()),
            Load.Of("Refit", InFlight, CallsPerRound, clients.Refit.GetPage, page => page.Check()),
            Load.Of("A copy of the result alone", inFlight: 1, CallsPerRound, Copy, page => page.Check()));
    }

    public static async Task PostAsync()
    {
        using var kestrel = await KestrelServer.StartAsync();
        using var clients = new Clients(kestrel.Https);
        var body = JsonSerializer.SerializeToUtf8Bytes(Expected, PageJson.Default.Page);
        var hash = Convert.ToHexString(SHA256.HashData(body));

        void Check(string answer) => Transfers.Expect(0, string.CompareOrdinal(hash, answer));

        await Rounds.CompareAsync(
            $"The page as a body of {body.Length:N0} bytes, {InFlight} in flight",
            "call",
            Rounds.Many,
            Load.Of("Plait", InFlight, CallsPerRound, () => clients.Plait.PostPage(Expected), Check),
            Load.Of("Refit", InFlight, CallsPerRound, () => clients.Refit.PostPage(Expected), Check));
    }

    public static async Task<ServerProcess> StartNginxAsync()
    {
        var nginx = await OutsideServers.StartNginxAsync("keepalive_requests 1000000000; default_type application/json;", Cores.ServerLauncher);
        await File.WriteAllTextAsync(nginx.PathOf("page"), Document);
        return nginx;
    }

    private static string Write(Page page) => JsonSerializer.Serialize(page, PageJson.Default.Page);

    /// <summary>Allocates what the result is made of, and one small task.</summary>
    private static Task<Page> Copy()
    {
        static string Clone(string text) => new(text);

        var items = Expected.Items.ConvertAll(issue => issue with
        {
            Title = Clone(issue.Title),
            State = Clone(issue.State),
            Body = Clone(issue.Body!),
            User = issue.User with { Login = Clone(issue.User.Login), AvatarUrl = Clone(issue.User.AvatarUrl) },
            Labels = issue.Labels.ConvertAll(static label => label with { Name = Clone(label.Name), Color = Clone(label.Color) }),
            Reactions = issue.Reactions with { },
        });

        return Task.FromResult(Expected with { Items = items });
    }

    private static string Record(int index) => $$"""
        {"id":{{2_000_000_000L + index}},"nodeId":"I_kwDOAbCdEf{{index:D6}}","url":"https://api.example.com/repos/shop/pets/issues/{{index}}",
        "number":{{index}},"title":"The list of arrivals misses pet {{index}} after a restart","htmlUrl":"https://example.com/shop/pets/issues/{{index}}",
        "user":{"login":"keeper{{index}}","id":{{500 + index}},"nodeId":"MDQ6VXNlcj{{index:D4}}","avatarUrl":"https://avatars.example.com/u/{{500 + index}}?v=4",
        "url":"https://api.example.com/users/keeper{{index}}","type":"User","viewType":"public","siteAdmin":false},
        "labels":[{"id":208045946,"nodeId":"MDU6TGFiZWwy","name":"bug","color":"f29513","default":true,"description":"Something is not working"},
        {"id":208045947,"nodeId":"MDU6TGFiZWwz","name":"arrivals","color":"a2eeef","default":false,"description":null}],
        "state":"{{(index % 3 == 0 ? "closed" : "open")}}","stateReason":null,"locked":false,"assignees":[],"comments":{{index % 11}},
        "milestone":{"id":1002604,"title":"v1.0","openIssues":4,"dueOn":"2026-10-09T23:39:01Z"},
        "createdAt":"2026-04-22T13:33:48Z","updatedAt":"2026-04-23T09:01:12Z","closedAt":{{(index % 3 == 0 ? "\"2026-05-01T10:00:00Z\"" : "null")}},
        "authorAssociation":"COLLABORATOR","draft":false,"score":1.5,"reactions":{"totalCount":{{index % 7}},"heart":{{index % 2}},"laugh":0,"rocket":0},
        "body":"After a restart, the feed starts one pet too late.\n\nSteps: add a pet, restart the shop, and open the \"arrivals\" page. The newest pet is missing until the next one comes. It happens on every host that we have tried, with or without the proxy in front."}
        """.ReplaceLineEndings("");
}
