using System.Diagnostics;
using System.Text.Json;
using Plait.Cli;
using Plait.Servers;

namespace Plait.Tests;

/// <summary>Calls every plain method, and has the npm package openapi-backend judge the requests by the document.</summary>
internal static class Validator
{
    /// <summary>Returns how many there were.</summary>
    public static async Task<int> CheckAsync(string document, Api api, List<Imported> methods)
    {
        var modules = Path.Combine(Prerequisites.RepositoryRoot, "artifacts", "node", "node_modules");
        Prerequisites.Require(ServerProcess.Find("node") is not null && Directory.Exists(Path.Combine(modules, "openapi-backend")), "Node with the package openapi-backend is not installed.");

        await using var server = await Recorder.StartAsync();
        var plain = methods.DistinctBy(imported => imported.Method.Operation).Where(imported => imported.Method.Result.Kind != ResultKind.Stream).ToList();

        foreach (var (_, compiled) in plain)
        {
            await CallAsync(compiled, new Arguments(api), server.Address);
        }

        var script = Path.Combine(Prerequisites.RepositoryRoot, "tests", "Import.Tests", "Corpus", "validate.js");
        var start = new ProcessStartInfo("node", [script, document]) { RedirectStandardInput = true, RedirectStandardOutput = true, Environment = { ["NODE_PATH"] = modules } };
        using var node = Process.Start(start)!;

        // The last one has a fault, which shows that the validator finds any.
        await JsonSerializer.SerializeAsync(node.StandardInput.BaseStream, server.Requests.Append(Spoil(server.Requests)), JsonSerializerOptions.Web);
        node.StandardInput.Close();

        var verdicts = (await node.StandardOutput.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(plain.Count + 1, verdicts.Length);
        Assert.True(verdicts[..^1].All(verdict => verdict == "valid"), string.Join('\n', verdicts[..^1].Where(verdict => verdict != "valid").Prepend(document)));
        Assert.NotEqual("valid", verdicts[^1]);
        return plain.Count;
    }

    private static Recorded Spoil(List<Recorded> requests)
    {
        var sound = requests.First(request => request.Target.Contains('?', StringComparison.Ordinal));
        return sound with { Target = $"{sound.Target}&undeclared=1" };
    }

    private static async Task CallAsync(System.Reflection.MethodInfo method, Arguments arguments, Uri address)
    {
        var client = Activator.CreateInstance(method.DeclaringType!.Assembly.GetTypes().Single(type => type.IsClass && type.IsAssignableTo(method.DeclaringType)), address, null);

        try
        {
            await (Task)method.Invoke(client, [.. method.GetParameters().Select(parameter => arguments.Make(parameter.ParameterType))])!;
        }
        catch (ApiException error) when (error.StatusCode == System.Net.HttpStatusCode.NoContent)
        {
            // The recorder has no body to give.
        }
    }
}
