using Benchmarks;
using Plait;

(await new IssuesClient(new Uri(args[0])).List()).Check();

[ApiClient]
internal interface IIssues
{
    [Get("/page")]
    Task<Page> List();
}
