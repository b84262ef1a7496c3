using Microsoft.CodeAnalysis;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Finds the properties of a query or form that another generator adds, and that Plait's therefore cannot see.</summary>
internal sealed class UnseenProperties(Compilation compilation)
{
    private readonly Lazy<Func<SyntaxTree, bool>> _isFromGenerator = new(() => GeneratorOutput.In(compilation));

    public IEnumerable<Diagnostic> Check(IEnumerable<FlattenedProperty> properties) => properties.Where(IsUnseen).Select(Unsent);

    private static Diagnostic Unsent(FlattenedProperty property) => Diagnostic.Create(
        SignatureRules.DataLeftOut,
        property.Parameter.FirstLocation(),
        property.Parameter.Name,
        $"another generator's property {property.Symbol.Name}",
        "a query or form",
        "declare that as a partial property");

    /// <summary>A model that is generated whole is flattened at run time.</summary>
    private bool IsUnseen(FlattenedProperty property) =>
        property.Parameter.FirstLocation() is { IsInSource: true }
        && property.Symbol.DeclaringSyntaxReferences is [var declaration]
        && property.Symbol.ContainingType.DeclaringSyntaxReferences is { Length: > 1 } parts
        && _isFromGenerator.Value(declaration.SyntaxTree)
        && !parts.All(part => _isFromGenerator.Value(part.SyntaxTree));
}
