using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Plait.CodeFixes;

/// <summary>The changes to one file. They are small edits of its text, so its layout and comments stay as they are.</summary>
internal sealed class Edits(SourceText text, SemanticModel model)
{
    private readonly List<TextChange> _changes = [];
    private readonly HashSet<(int Line, string Advice)> _reports = [];
    private readonly HashSet<SyntaxNode> _settled = [];

    public SemanticModel Model => model;

    private string NewLine => text.Lines.Count > 1 && text.Lines[0].EndIncludingLineBreak - text.Lines[0].End == 2 ? "\r\n" : "\n";

    public ISymbol? SymbolOf(SyntaxNode node) => model.GetSymbolInfo(node).Symbol;

    /// <summary>Whether a name has been dealt with as part of something larger.</summary>
    public bool IsSettled(SyntaxNode node) => _settled.Contains(node) || _changes.Exists(change => change.Span.Contains(node.Span));

    /// <summary>Changes a name, but not its type arguments.</summary>
    public void Rename(SimpleNameSyntax name, string ours)
    {
        _settled.Add(name);
        Replace(name.Identifier.Span, ours);
    }

    public void Replace(TextSpan span, string replacement) => _changes.Add(new TextChange(span, replacement));

    public void Replace(int start, int end, string replacement) => Replace(TextSpan.FromBounds(start, end), replacement);

    public void Insert(int position, string addition) => Replace(position, position, addition);

    /// <summary>Adds a line above a node, as far in as that is.</summary>
    public void InsertLine(SyntaxNode before, string line)
    {
        var start = text.Lines.GetLineFromPosition(before.SpanStart).Start;
        var indent = text.ToString(TextSpan.FromBounds(start, before.SpanStart));
        Insert(before.SpanStart, string.IsNullOrWhiteSpace(indent) ? $"{line}{NewLine}{indent}" : $"{line} ");
    }

    /// <summary>Removes a node, with its line if nothing else is on that.</summary>
    public void Remove(SyntaxNode node)
    {
        var line = text.Lines.GetLineFromPosition(node.SpanStart);
        Replace(line.ToString().Trim() == node.ToString() ? line.SpanIncludingLineBreak : node.Span, "");
    }

    /// <summary>Removes an item of a list, with one of its commas.</summary>
    public void Remove<T>(SeparatedSyntaxList<T> list, T item)
        where T : SyntaxNode
    {
        var index = list.IndexOf(item);
        var start = index > 0 ? list[index - 1].Span.End : item.SpanStart;
        Replace(start, index == 0 && list.Count > 1 ? list[1].SpanStart : item.Span.End, "");
    }

    /// <summary>Says what the fix cannot convert, in a warning that every build shows until somebody has seen to it.</summary>
    public void Report(SyntaxNode node, string advice)
    {
        var owner = node.AncestorsAndSelf().First(outer => outer is StatementSyntax or MemberDeclarationSyntax or UsingDirectiveSyntax or CompilationUnitSyntax);
        var line = text.Lines.GetLineFromPosition(owner.SpanStart);

        if (_reports.Add((line.LineNumber, advice)))
        {
            _changes.Insert(0, new TextChange(new TextSpan(line.Start, 0), $"#warning Plait: {advice}{NewLine}"));
        }
    }

    /// <summary>A type's name, qualified unless it means that type where the node is.</summary>
    public string Name(SyntaxNode at, string @namespace, string name) =>
        model.LookupNamespacesAndTypes(at.SpanStart, name: name) is [var found] && found.ContainingNamespace?.ToDisplayString() == @namespace ? name : $"{@namespace}.{name}";

    public SourceText Apply() => text.WithChanges(_changes.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.Length));
}
