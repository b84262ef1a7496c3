using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Analyzers;

/// <summary>The options that a program sets anywhere. Judged by syntax alone, which is quick and errs toward silence.</summary>
internal sealed class JsonSettings
{
    /// <summary>Stands for JSON options that have a resolver, or that come from elsewhere and so may.</summary>
    public const string OwnMetadata = "own metadata";

    private const string CreatesOptions = "creates options";
    private const string NamesResolver = "names a resolver";
    private const string AddsConverter = "adds a converter";

    private readonly HashSet<string> _found;

    public JsonSettings(Compilation compilation)
    {
        _found = [.. compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes()).SelectMany(FindIn)];

        if (Has("Json") && (Has(NamesResolver) || !Has(CreatesOptions)))
        {
            _found.Add(OwnMetadata);
        }
    }

    /// <summary>Whether a client's options have a converter that generated JSON does not follow.</summary>
    public bool HasOwnConverters => Has("Json") && Has(AddsConverter);

    public bool Has(string setting) => _found.Contains(setting);

    private static IEnumerable<string> FindIn(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Left: IdentifierNameSyntax name, Parent: InitializerExpressionSyntax } assignment => name.Identifier.ValueText switch
        {
            "Json" when assignment.Right is LiteralExpressionSyntax => [],
            "Json" when assignment.Right is BaseObjectCreationExpressionSyntax => ["Json", CreatesOptions],
            "Converters" when CreatesOwnConverter(assignment.Right) => [AddsConverter],
            var setting => [setting],
        },
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Converters" } } } call =>
            CreatesOwnConverter(call.ArgumentList) ? [AddsConverter] : [],
        MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Options", Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Default" } } => [NamesResolver],
        IdentifierNameSyntax name => name.Identifier.ValueText switch
        {
            "IncludeFields" or "PropertyNamingPolicy" or "Converters" => [name.Identifier.ValueText],
            "TypeInfoResolver" or "TypeInfoResolverChain" => [NamesResolver],
            "JsonSerializerDefaults" => [CreatesOptions],
            "JsonSerializerOptions" when name.Parent is ObjectCreationExpressionSyntax => [CreatesOptions],
            _ => [],
        },
        _ => [],
    };

    private static bool CreatesOwnConverter(SyntaxNode converters) => converters.DescendantNodes()
        .OfType<ObjectCreationExpressionSyntax>()
        .Any(creation => !creation.Type.ToString().Contains("JsonStringEnumConverter"));
}
