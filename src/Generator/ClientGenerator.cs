using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.Generator;

/// <summary>Generates a client for each interface that has [ApiClient]. The analyzers report what it cannot generate.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ClientGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var readings = context.SyntaxProvider
            .ForAttributeWithMetadataName("Plait.ApiClientAttribute", static (node, _) => node is InterfaceDeclarationSyntax, Read)
            .Where(static reading => reading is not null)
            .Combine(context.AnalyzerConfigOptionsProvider.Select(static (options, _) => BuildProperties.GeneratesJson(options)))
            .Select(static (pair, _) => pair.Right ? pair.Left! : pair.Left!.WithoutMappers());

        var clients = readings.Select(static (reading, _) => reading.Client).WithTrackingName("Clients");
        context.RegisterSourceOutput(clients, static (output, client) => output.AddSource(client.HintName, ClientEmitter.Emit(client)));

        var mappers = readings.Select(static (reading, _) => reading.Mappers).Collect();
        var models = mappers.SelectMany(static (lists, _) => MergeDirections(lists)).WithTrackingName("Models");
        context.RegisterSourceOutput(models, static (output, model) => output.AddSource(HintName(model.Name), MapperEmitter.Emit(model)));

        var composed = mappers.Select(static (lists, _) => Distinct<ComposedMapperModel>(lists).Select(same => same.First()).ToEquatableArray());

        context.RegisterSourceOutput(composed, static (output, all) =>
        {
            if (all.Count > 0)
            {
                output.AddSource(HintName("Composed"), MapperEmitter.Emit(all));
            }
        });
    }

    private static string HintName(string mapper) => $"Json.{mapper}{ClientReader.GeneratedFileSuffix}";

    private static IEnumerable<IGrouping<string, T>> Distinct<T>(IEnumerable<EquatableArray<MapperModel>> lists)
        where T : MapperModel =>
        lists.SelectMany(list => list).OfType<T>().GroupBy(mapper => mapper.Name).OrderBy(same => same.Key, StringComparer.Ordinal);

    /// <summary>One call may read a model, and another write it.</summary>
    private static IEnumerable<ObjectMapperModel> MergeDirections(IEnumerable<EquatableArray<MapperModel>> lists) =>
        Distinct<ObjectMapperModel>(lists).Select(same => same.First() with
        {
            Reader = same.FirstOrDefault(model => model.Reader is not null)?.Reader,
            Writer = same.FirstOrDefault(model => model.Writer is not null)?.Writer,
        });

    private static Reading? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // Several parts of one interface may each have the attribute while it is being edited.
        var @interface = (INamedTypeSymbol)context.TargetSymbol;
        var first = @interface.PlaitAttribute("ApiClientAttribute")?.ApplicationSyntaxReference;
        var isFirst = first?.SyntaxTree == context.TargetNode.SyntaxTree && context.TargetNode.Span.Contains(first.Span);

        if (!isFirst)
        {
            return null;
        }

        var compilation = context.SemanticModel.Compilation;
        var mappers = new ClientMappers(@interface, JsonCatalog.Of(compilation));
        var client = new ClientReader(@interface, compilation, mappers).Read(cancellation);
        return client is null ? null : new Reading(client, mappers.Models.ToEquatableArray());
    }

    private sealed record Reading(ClientModel Client, EquatableArray<MapperModel> Mappers)
    {
        public Reading WithoutMappers()
        {
            var none = EquatableArray<string>.Empty;
            var members = Client.Members.Select(member => member is MethodModel method ? method with { Readers = none, Writers = none } : member);
            return new Reading(Client with { Members = members.ToEquatableArray() }, EquatableArray<MapperModel>.Empty);
        }
    }
}
