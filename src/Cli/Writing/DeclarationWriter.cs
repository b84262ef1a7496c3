namespace Plait.Cli;

/// <summary>Writes models, forms, enumerations and unions.</summary>
internal sealed class DeclarationWriter(CodeWriter code)
{
    public void Write(Declaration declaration)
    {
        code.Separate();
        code.Describe(declaration.Remarks);

        if (declaration is FormDeclaration form)
        {
            WriteForm(form);
            return;
        }

        code.Line($"[JsonConverter(typeof(OpenConverter<{declaration.Name}>))]");

        switch (declaration)
        {
            case ModelDeclaration model:
                WriteModel(model);
                break;

            case EnumDeclaration values:
                WriteEnum(values);
                break;

            case UnionDeclaration union:
                WriteUnion(union);
                break;
        }

        code.Close();
    }

    private static string Describe(Branch branch)
    {
        var start = branch.Type is CollectionType ? $"OpenBranch.Of({Literals.DescriptionOf(branch.Type)})" : $"OpenBranch.Of<{Literals.Of(branch.Type.NotNull)}>()";

        IEnumerable<string> steps =
        [
            .. branch.Statuses.Count > 0 ? [$"ForStatus({string.Join(", ", branch.Statuses)})"] : Array.Empty<string>(),
            .. branch.Tags.Select(tag => $"Tag({Literals.Of([tag.Key, .. tag.Value])})"),
            .. Step("Values", branch.Values),
            .. Step("Requires", branch.Required),
            .. Step("Allows", branch.Allowed),
            .. branch.Typed.Select(member => $"Member({Literals.Of(member.Key)}, {Describe(member.Value)})"),
            .. branch.Type.IsNullable ? ["OrNull()"] : Array.Empty<string>(),
        ];

        return string.Join('.', steps.Prepend(start));

        static string[] Step(string name, List<string> texts) => texts.Count > 0 ? [$"{name}({Literals.Of(texts)})"] : [];
    }

    private void WriteModel(ModelDeclaration model)
    {
        code.Open($"public {(model.HasDerived ? "" : "sealed ")}partial class {model.Name} : {model.Base?.Name ?? "OpenModel"}");
        WriteConstructor(model);

        foreach (var member in model.Members)
        {
            var type = member.Type.OrNull(!member.IsRequired);
            var name = Literals.Of(member.WireName);
            var get = type is CollectionType ? $"Get({name}, {Literals.DescriptionOf(type)})" : $"Get<{Literals.Of(type)}>({name})";
            var set = member.Type.IsNullable || member.IsRequired ? "Set" : "SetOrRemove";

            WriteProperty(member, type, $"get => {get}; set => {set}({name}, value);");
        }

        if (model.IsStreamItem && model.Find("error") is not null)
        {
            code.Separate();
            code.Line("protected override bool DeclaresError => true;");
        }

        WriteBranches("Subtypes", model.Subtypes);
    }

    private void WriteConstructor(ModelDeclaration model)
    {
        var statements = model.Presets.Select(preset => $"Set({Literals.Of(preset.Key)}, {Literals.Of(preset.Value)});").ToList();

        if (statements is [var only])
        {
            code.Line($"public {model.Name}() => {only}");
        }
        else if (statements.Count > 1)
        {
            code.Open($"public {model.Name}()");
            statements.ForEach(code.Line);
            code.Close();
        }
    }

    private void WriteForm(FormDeclaration form)
    {
        code.Open($"public sealed partial class {form.Name}");

        foreach (var member in form.Members)
        {
            var style = member.Style is null ? "" : $", Query({member.Style})";
            WriteProperty(member, member.Type.OrNull(!member.IsRequired), "get; set;", $"[JsonPropertyName({Literals.Of(member.WireName)}){style}]");
        }

        code.Close();
    }

    /// <summary>The compiler warns of a required member that is obsolete.</summary>
    private void WriteProperty(Member member, ApiType type, string accessors, string? attributes = null)
    {
        code.Separate();
        code.Describe(member.Remarks, mayBeObsolete: !member.IsDemanded);

        if (attributes is not null)
        {
            code.Line(attributes);
        }

        code.Line($"public {(member.HidesInherited ? "new " : "")}{(member.IsDemanded ? "required " : "")}{Literals.Of(type)} {member.Name} {{ {accessors} }}");
    }

    private void WriteEnum(EnumDeclaration values)
    {
        var type = values.ValueType.Name;
        var isText = values.ValueType == ScalarType.String;

        code.Open($"public sealed partial class {values.Name}({type} value) : OpenEnum<{values.Name}, {type}>(value)");

        foreach (var value in values.Values)
        {
            code.Describe(value.Remarks);
            code.Line($"public static {values.Name} {value.Name} => new({Literals.Of(new Constant(value.Text, isText))});");
        }

        if (values.IsOpenEnded)
        {
            code.Separate();
            code.Line($"public static implicit operator {values.Name}({type} value) => new(value);");
        }
    }

    private void WriteUnion(UnionDeclaration union)
    {
        var names = new NameScope([union.Name]);

        code.Open($"public sealed partial class {union.Name} : OpenUnion");

        foreach (var type in union.Branches.Select(branch => branch.Type))
        {
            // What a branch has of the union's own name says nothing.
            var label = TypeNamer.LabelOf(type);
            var name = label.StartsWith(union.Name, StringComparison.Ordinal) && label[union.Name.Length..] is [var first, ..] rest && char.IsUpper(first) ? rest : label;
            var isValueType = type is ScalarType { Name: not ("string" or "byte[]") };

            code.Separate();
            code.Line($"public {union.Name}({Literals.Of(type)} value) : base(value) {{ }}");
            code.Line($"public static implicit operator {union.Name}({Literals.Of(type)} value) => new(value);");
            code.Line($"public {Literals.Of(type.OrNull())} {names.Take($"As{name}")} => Value as {Literals.Of(type.OrNull(isValueType))};");
        }

        code.Separate();
        code.Line($"public {union.Name}(JsonElement json) : base(json) {{ }}");
        WriteBranches("Branches", union.Branches);
    }

    private void WriteBranches(string method, List<Branch> branches)
    {
        if (branches.Count == 0)
        {
            return;
        }

        var declaration = $"protected override OpenBranch[] {method}() =>";
        var described = branches.ConvertAll(Describe);
        code.Separate();

        if (described.Sum(branch => branch.Length) < 100)
        {
            code.Line($"{declaration} [{string.Join(", ", described)}];");
            return;
        }

        code.Open(declaration, '[');
        described.ForEach(branch => code.Line($"{branch},"));
        code.Close("];");
    }
}
