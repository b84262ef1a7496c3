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
        var clients = context.SyntaxProvider
            .ForAttributeWithMetadataName("Plait.ApiClientAttribute", static (node, _) => node is InterfaceDeclarationSyntax, Read)
            .Where(static client => client is not null)
            .WithTrackingName("Clients");

        context.RegisterSourceOutput(clients, static (output, client) => output.AddSource(client!.HintName, ClientEmitter.Emit(client)));
    }

    private static ClientModel? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        // Several parts of one interface may each have the attribute while it is being edited.
        var @interface = (INamedTypeSymbol)context.TargetSymbol;
        var first = @interface.PlaitAttribute("ApiClientAttribute")?.ApplicationSyntaxReference;
        var isFirst = first?.SyntaxTree == context.TargetNode.SyntaxTree && context.TargetNode.Span.Contains(first.Span);

        return isFirst ? new ClientReader(@interface, context.SemanticModel.Compilation).Read(cancellation) : null;
    }
}
