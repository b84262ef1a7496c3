using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;
using Plait.Tests;

namespace Comparison;

/// <summary>
/// Makes the same calls with Refit and with Plait, and holds the tables in docs/refit.md to what the server and the caller
/// saw. Two projects compile this, one for each version of Refit.
/// </summary>
public sealed class WireDifferenceTests
{
    private const string AsRefit16 = "As 16.4";

    private Case? _case;
    private Seen? _seen;

    [Fact]
    public async Task The_tables_have_exactly_the_differences()
    {
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        german.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = german;

        await using var server = await LocalKestrel.StartAsync(RecordAsync, new() { UseTls = false, Protocols = HttpProtocols.Http1 });
        var page = await File.ReadAllTextAsync(Path.Combine(Prerequisites.RepositoryRoot, "docs", "refit.md"));
        var kept = ReadTable(page, "| Case | Refit 16.4, and Plait with the switch | Refit 17 | Plait without it |");
        var changed = ReadTable(page, "| Case | Refit 16.4 | Refit 17 | Plait with the switch | Plait without it |");
        var faults = new List<string>();

        foreach (var test in Cases.All)
        {
            var address = new Uri(server.Address, test.BasePath);
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
            var theirs = await ObserveAsync(test, test.IsUnrooted ? CreateRefit<IRefitUnrooted>(http) : CreateRefit<IRefitSide>(http));
            var compatible = await ObserveAsync(test, new CompatibleSideClient(address));
            var ours = await ObserveAsync(test, new PlaitSideClient(address));

            // Refit 16.4, Refit 17, with the switch, and without it. A case in neither table is the same for all.
            var row = changed.Remove(test.Name, out var cells) ? cells
                : kept.Remove(test.Name, out cells) ? [cells[0], cells[1], cells[0], cells[2]]
                : [ours, ours, ours, ours];

            if ((row[IsRefit16 ? 0 : 1], row[2], row[3]) != (theirs, compatible, ours))
            {
                faults.Add($"| {test.Name} | {theirs} | {compatible} | {ours} |");
            }
        }

        Assert.True(faults.Count == 0, $"With Refit, with the switch and without it, these were:\n{string.Join('\n', faults)}");
        Assert.Empty(kept.Keys.Concat(changed.Keys));
    }

#if REFIT16
    private static bool IsRefit16 => true;

    private static T CreateRefit<T>(HttpClient http) => Refit.RestService.For<T>(http);
#else
    private static bool IsRefit16 => false;

    private static T CreateRefit<T>(HttpClient http) => Refit.RestService.ForGenerated<T>(http, Refit.RefitSettings.ForJsonContext(RefitJson.Default));
#endif

    private static Dictionary<string, string[]> ReadTable(string page, string heading) => page
        .Split('\n')
        .SkipWhile(line => line != heading)
        .Skip(2)
        .TakeWhile(line => line.StartsWith('|'))
        .Select(line => line[2..^2].Split(" | "))
        .ToDictionary(cells => cells[0], cells => cells[1..].Select(cell => cell == AsRefit16 ? cells[1] : cell).ToArray());

    private async Task<string> ObserveAsync(Case test, object client)
    {
        _case = test;

        try
        {
            var call = test.Call(client);
            await call;

            var text = test.Observe(_seen! with { Result = call.GetType().GetProperty(nameof(Task<>.Result))?.GetValue(call) });
            return text.Length > 0 ? $"`{text.Replace("\n", "", StringComparison.Ordinal).Trim()}`" : "None";
        }
        catch (Exception error)
        {
            return $"`{(error is ArgumentException ? nameof(ArgumentException) : error.GetType().Name)}`";
        }
    }

    private async Task RecordAsync(HttpContext context)
    {
        var headers = context.Request.Headers.ToDictionary(header => header.Key, header => header.Value.ToString(), StringComparer.OrdinalIgnoreCase);
        _seen = new Seen(context.Features.Get<IHttpRequestFeature>()!.RawTarget, headers, (await context.Request.Body.ReadAllAsync()).AsText());

        if (_case!.Answer is not { } answer)
        {
            context.Response.StatusCode = 204;
            return;
        }

        context.Response.ContentType = "application/json";
        context.Response.ContentLength = answer.Length;
        await context.Response.WriteAsync(answer);
    }
}
