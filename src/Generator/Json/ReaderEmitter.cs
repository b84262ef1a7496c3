using Plait.Declarations;
using static Plait.Generator.Syntax;

namespace Plait.Generator;

/// <summary>Writes the body of the method that reads a model's members and makes it.</summary>
internal sealed class ReaderEmitter(SourceWriter source, ObjectReaderModel reader)
{
    private readonly List<MemberReaderModel> _parameters = [.. reader.Members.Where(member => member.Setter is null)];
    private readonly List<MemberReaderModel> _settable = [.. reader.Members.Where(member => member.Setter is not null)];

    public void Write()
    {
        if (_parameters.Count == 0)
        {
            WriteInPlace();
        }
        else if (reader.Extensions is null && !_settable.Exists(member => member.HasSetterLogic))
        {
            WriteThroughLocals();
        }
        else
        {
            WriteInTwoPasses();
        }

        source.Line("return value;");
    }

    private static string Flag(MemberReaderModel member) => $"has_{Number(member.Index)}_";

    private static string Set(MemberReaderModel member, string value) => $"{member.Setter!.Before}{value}{member.Setter.After};";

    private static string Store(MemberReaderModel member) => $"{member.Local} = {member.Value.Read};";

    /// <summary>The model comes first, and each member is set as it is read.</summary>
    private void WriteInPlace()
    {
        source.Line($"var value = {reader.Creation};");
        DeclareFlags(member => member.IsRequired);
        WriteSetters(raisesFlags: true);
        WriteRequirements();
    }

    /// <summary>The constructor needs values first, and nothing can tell in which order the other members are set.</summary>
    private void WriteThroughLocals()
    {
        DeclareLocals(reader.Members);
        DeclareFlags(member => member.IsRequired || member.Setter is not null);
        WriteLoop(reader.Members, member => [Store(member), member.IsRequired || member.Setter is not null ? $"{Flag(member)} = true;" : null], otherwise: null);
        WriteRequirements();
        source.Line($"var value = {reader.Creation};");

        foreach (var member in _settable)
        {
            source.Separate();
            source.Open($"if ({Flag(member)})");
            source.Line(Set(member, member.Local));
            source.Close();
            source.Separate();
        }
    }

    /// <summary>As the serializer does it: one pass for the constructor, and one that sets the rest in the document's order.</summary>
    private void WriteInTwoPasses()
    {
        source.Line("var start = json;");
        source.Line("var hasOthers = false;");
        DeclareLocals(_parameters);
        DeclareFlags(member => member.IsRequired);

        string[] pass = ["hasOthers = true;", "json.Skip();"];

        WriteLoop(
            reader.Members.Where(member => member.Setter is null || member.IsRequired),
            member => [.. member.Setter is null ? [Store(member)] : pass, member.IsRequired ? $"{Flag(member)} = true;" : null],
            pass);

        WriteRequirements();
        source.Line($"var value = {reader.Creation};");
        source.Separate();
        source.Open("if (hasOthers)");
        source.Line("json = start;");
        WriteSetters(raisesFlags: false);
        source.Close();
        source.Separate();
    }

    private void WriteSetters(bool raisesFlags)
    {
        var extensions = reader.Extensions;

        WriteLoop(
            _settable,
            member => [Set(member, member.Value.Read), raisesFlags && member.IsRequired ? $"{Flag(member)} = true;" : null],
            otherwise: _parameters.Count > 0 ? ["json.Skip();"] : null,
            extensions is null ? null :
            [
                $"if ({extensions.Getter} is null) {extensions.Setter!.Before}{extensions.Creation}{extensions.Setter.After};",
                $"json.ReadExtension({extensions.Getter}, {extensions.Values});",
            ]);
    }

    private void DeclareLocals(IEnumerable<MemberReaderModel> members)
    {
        foreach (var member in members)
        {
            source.Line($"{member.Value.Type} {member.Local} = {member.Default ?? "default"};");
        }
    }

    private void DeclareFlags(Func<MemberReaderModel, bool> isTracked)
    {
        foreach (var member in reader.Members.Where(isTracked))
        {
            source.Line($"var {Flag(member)} = false;");
        }
    }

    private void WriteRequirements()
    {
        foreach (var member in reader.Members.Where(member => member.IsRequired))
        {
            source.Line($"members.Require({Number(member.Index)}, {Flag(member)});");
        }
    }

    private void WriteLoop(IEnumerable<MemberReaderModel> members, Func<MemberReaderModel, string?[]> statements, string[]? otherwise, string[]? extension = null)
    {
        var cases = members.Select(member => (Label: $"case {Number(member.Index)}", Statements: (string?[]?)statements(member)))
            .Concat([(Label: "case -1", Statements: extension), (Label: "default", Statements: otherwise)])
            .Where(entry => entry.Statements is not null)
            .ToList();

        source.Separate();
        source.Open("while (json.NextMember(members, out var index))");

        if (cases.Count > 0)
        {
            source.Open("switch (index)");
            cases.ForEach(entry => source.Line($"{entry.Label}: {string.Join(" ", entry.Statements.OfType<string>())} break;"));
            source.Close();
        }

        source.Close();
        source.Separate();
    }
}
