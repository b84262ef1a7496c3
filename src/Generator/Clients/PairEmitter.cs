using Plait.Declarations;
using static Plait.Generator.Syntax;

namespace Plait.Generator;

/// <summary>Writes the lines that put arguments into a query, a form or a multipart body.</summary>
/// <param name="source">Where the lines go.</param>
/// <param name="call">The name of the call's variable.</param>
internal sealed class PairEmitter(SourceWriter source, string call)
{
    public void WritePairs(string writer, IEnumerable<PairStep> steps)
    {
        foreach (var step in steps)
        {
            WritePair(writer, step);
        }
    }

    public void WriteParts(string parts, IEnumerable<PairStep> steps)
    {
        foreach (var step in steps)
        {
            var name = step.IsParameterName ? $"{call}.Key({step.Name.ToLiteral()})" : step.Name.ToLiteral();

            if (step is SpreadParts spread)
            {
                WritePairs($"{parts}.Fields", spread.Steps);
                continue;
            }

            source.Line(((NamedValue)step).Kind switch
            {
                ValueKind.Entries => $"{parts}.AddEntries({step.Argument});",
                ValueKind.Serialized => $"{parts}.AddSerialized({name}, {step.Argument});",
                ValueKind.Unknown => $"{parts}.AddUnknown({Arguments(name, step.Argument, Format(step.Style.Format))});",
                _ => $"{parts}.Add({Arguments(name, step.Argument, Format(step.Style.Format))});",
            });
        }
    }

    private static string Style(PairStyle style)
    {
        var settings = Arguments(
            style.Format is null ? null : $"Format = {style.Format.ToLiteral()}",
            style.CollectionFormat is null ? null : $"CollectionFormat = global::Plait.CollectionFormat.{style.CollectionFormat}",
            style.Nesting is null ? null : $"Nesting = global::Plait.KeyNesting.{style.Nesting}",
            style.Delimiter is null ? null : $"Delimiter = {style.Delimiter.ToLiteral()}",
            style.Spreads ? "Spreads = true" : null);

        return settings.Length == 0 ? "style: default" : $"new() {{ {settings} }}";
    }

    private static string? Names(EquatableArray<string> names) => names.Count > 0 ? $"new[] {{ {string.Join(", ", names.Select(name => name.ToLiteral()))} }}" : null;

    private void WritePair(string writer, PairStep step)
    {
        var key = step.IsParameterName ? $"{call}.Key({Utf8(step.Name)})" : Utf8(step.Name);

        switch (step)
        {
            case NamedValue { Kind: ValueKind.Unknown }:
                source.Line($"{writer}.AddUnknown({Arguments(key, step.Argument, Style(step.Style))});");
                break;

            case NamedValue { Kind: ValueKind.Serialized }:
                source.Line($"{writer}.AddJson({key}, {step.Argument});");
                break;

            case NamedValue value:
                var list = step.Style.CollectionFormat is null or "Multi" ? null : $"collectionFormat: global::Plait.CollectionFormat.{step.Style.CollectionFormat}";
                source.Line($"{writer}.{(value.Kind == ValueKind.Entries ? "AddEntries" : "Add")}({Arguments(key, step.Argument, Format(step.Style.Format), list)});");
                break;

            case UndeclaredMembers undeclared:
                source.Line($"{writer}.AddUndeclared({Arguments(key, step.Argument, Style(step.Style), Names(undeclared.Declared))});");
                break;

            case OverridableMember member:
                var names = $"{member.Member.ToLiteral()}, {member.WireName.ToLiteral()}";
                source.Open($"if (!{writer}.TryAddOverride({Arguments(key, step.Argument, Style(step.Style), names)}))");
                WritePairs(writer, member.Steps);
                source.Close();
                break;

            case EachItem each:
                var isMap = each.TypeArguments.Count == 2;
                var method = $"{(isMap ? "AddEachEntry" : "AddEach")}<{string.Join(", ", each.TypeArguments)}>";
                source.Open($"{writer}.{method}({Arguments(key, step.Argument, isMap ? Style(step.Style) : null)}, static (pairs, {EachItem.Item}) =>");
                WritePairs("pairs", each.Steps);
                source.Close(");");
                break;

            case ReservedPairs reserved:
                source.Line($"{call}.Target.AllowReserved();");
                WritePairs(writer, reserved.Steps);
                source.Line($"{call}.Target.EscapeReserved();");
                break;

            case ModelPairs model:
                source.Open($"if (!{writer}.TryAddAsJson({Arguments(key, step.Argument, Style(step.Style), Names(model.Taken))}))");
                WritePairs(writer, model.Steps);
                source.Close();
                break;
        }
    }
}
