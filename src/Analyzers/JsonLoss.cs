using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Something of a model that System.Text.Json empties or garbles without a word.</summary>
/// <param name="Problem">What happens.</param>
/// <param name="Remedy">What to do.</param>
/// <param name="MendedBy">An option with which it may be right after all, or empty.</param>
internal sealed record JsonLoss(string Problem, string Remedy, string MendedBy = "")
{
    public Fix? Fix { get; init; }

    public Location? Target { get; init; }

    /// <summary>A loss that an attribute of System.Text.Json on the member mends.</summary>
    public static JsonLoss Adding(string attribute, ISymbol member, string problem, string mendedBy = "")
    {
        var syntax = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        var remedy = $"System.Text.Json's [{attribute}]";

        return new JsonLoss(problem, syntax is null ? "use a type with properties of your own" : $"add {remedy}", mendedBy)
        {
            Fix = syntax is null ? null : new Fix(FixKind.AddAttribute, $"Add {remedy}", $"global::{JsonNames.Serialization}.{attribute}"),
            Target = (syntax is VariableDeclaratorSyntax { Parent.Parent: { } field } ? field : syntax)?.GetLocation(),
        };
    }
}
