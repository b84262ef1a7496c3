using System.Net;
using Plait;
using Qdrant;

/// <summary>Unions, lists and paging of a real document, for the program that .ci/consume publishes with Native AOT.</summary>
internal static class QdrantTour
{
    public static async Task RunAsync()
    {
        using var server = new Server();
        using var http = new HttpClient(server);
        var qdrant = new QdrantApi(options: new ApiOptions { Transport = new HttpClientTransport(http) });

        var isDog = new FieldCondition { Key = "kind", Match = new MatchValue { Value = "dog" } };
        var request = new ScrollRequest { Filter = new Filter { Must = new List<Condition> { isDog } } };
        var ids = await qdrant.Points.ScrollPointsPaged("pets", request).Select(point => point.Id.AsInteger).ToListAsync();

        Console.WriteLine($"Points {string.Join(", ", ids)} by {server.LastBody}");
    }

    private sealed class Server : HttpMessageHandler
    {
        public string? LastBody { get; private set; }

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var page = LastBody is null ? """{"points":[{"id":1}],"next_page_offset":2}""" : """{"points":[{"id":2}]}""";
            LastBody = await request.Content!.ReadAsStringAsync(cancellationToken);
            return new HttpResponseMessage(HttpStatusCode.OK) { Content = new StringContent($$"""{"result":{{page}}}""") };
        }
    }
}
