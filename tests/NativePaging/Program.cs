using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait;
using Plait.Tests.Lists;

const int Count = 100_000;

var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2));
await using var app = builder.Build();

app.Run(async context =>
{
    using var body = new MemoryStream();
    await context.Request.Body.CopyToAsync(body);
    await new PagedLists(Count, pageSize: 999).AnswerAsync(context, body.ToArray());
});

await app.StartAsync();

using var transport = new Http2Transport(new() { Http2Only = true });
var api = new PagedListsClient(new Uri(app.Urls.Single()), new ApiOptions { Transport = transport });
var whole = 0;

foreach (var (style, list) in PagingStyles.All)
{
    var isWhole = await list(api).Select(entry => entry.Id).SequenceEqualAsync(AsyncEnumerable.Range(1, Count));
    whole += isWhole ? 1 : 0;
    Console.WriteLine($"{style}: {(isWhole ? "whole" : "WRONG")}");
}

Console.WriteLine($"Wrong styles: {PagingStyles.All.Count - whole}");
