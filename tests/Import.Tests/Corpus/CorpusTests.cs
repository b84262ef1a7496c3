using System.Reflection;
using Plait.Cli;

namespace Plait.Tests;

/// <summary>The documents of real APIs. The large ones run only with PLAIT_ALL_DOCUMENTS set, as under .ci/run.</summary>
public sealed class CorpusTests(ITestOutputHelper log)
{
    private const double LeastShareOfExamples = 0.95;

    private static readonly string[] Small = ["museum.yaml", "ollama.yaml", "petstore2.json", "petstore3.yaml"];

    private static readonly string[] Large =
    [
        "airflow.yaml", "box-2025.json", "discord.json", "harbor.yaml", "k8s-apps.json", "k8s-core.json", "mistral.yaml", "openai.yaml",
        "openhue/main.yaml", "prometheus.yaml", "qdrant.json", "slack-noex.json", "stripe.yaml", "twilio-taskrouter.json", "twilio.yaml",
    ];

    private static readonly string[] Validated = ["airflow.yaml", "box-2025.json", "discord.json", "qdrant.json", "stripe.yaml", "twilio.yaml"];

    [Fact]
    public async Task Each_builds_has_a_method_for_every_operation_and_reads_its_examples()
    {
        var (examples, losses) = (0, 0);

        foreach (var name in Environment.GetEnvironmentVariable("PLAIT_ALL_DOCUMENTS") is null ? Small : [.. Small, .. Large])
        {
            var path = Prerequisites.Data($"openapi/{name}");
            var document = new Document(path, new FileLoader(new Limits()), allowsRemote: false);
            var api = new ApiReader(document, new Settings(null), "Shop").Read();
            var assembly = await Compiler.BuildAsync(ApiFiles.Write(api));
            var methods = api.Interfaces.SelectMany(client => client.Methods.Select(method => new Imported(method, assembly.GetType($"Shop.{client.Name}")!.GetMethod(method.Name)!))).ToList();

            Assert.Equal(CountOperations(document), methods.DistinctBy(imported => imported.Method.Operation).Count());

            var outcomes = Examples.Check(document, methods).ToList();
            var failed = outcomes.FindAll(outcome => outcome.Loss is not null);
            (examples, losses) = (examples + outcomes.Count, losses + failed.Count);

            log.WriteLine($"{name}: {outcomes.Count - failed.Count} of {outcomes.Count} examples");
            failed.ForEach(outcome => log.WriteLine($"  line {outcome.Example.Line}: {outcome.Loss}"));

            if (Validated.Contains(name))
            {
                log.WriteLine($"{name}: {await Validator.CheckAsync(path, api, methods)} valid requests");
            }
        }

        log.WriteLine($"In all: {examples - losses} of {examples} examples");
        Assert.InRange((examples - losses) / (double)examples, LeastShareOfExamples, 1);
    }

    private static int CountOperations(Document document) =>
        document.Root.MembersOf("paths").Sum(path => document.Follow(path)!.Members.Count(member => member["responses"] is not null || member["$ref"] is not null));
}

/// <summary>A method as the import read it, and as it was compiled.</summary>
internal sealed record Imported(Method Method, MethodInfo Compiled);
