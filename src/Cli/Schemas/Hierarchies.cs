namespace Plait.Cli;

/// <summary>Applies discriminators: to the models that extend one that has it, and to the branches of a union.</summary>
internal sealed class Hierarchies(TypeCatalog types)
{
    private SchemaReader Schemas => types.Schemas;

    private IEnumerable<ModelDeclaration> Models => types.Declarations.OfType<ModelDeclaration>();

    /// <summary>Nothing need refer to a subtype for a server to send it.</summary>
    public void DeclareSubtypes(ModelDeclaration model)
    {
        if (Discriminator.Of(model.Schema, Schemas) is not { } discriminator)
        {
            return;
        }

        var neighbours = model.Schema.Parent is { Key: "definitions" or "schemas" or "$defs" } file ? file.Members : [];
        var mapped = discriminator.Mapping.Select(entry => entry.Schema);
        var candidates = Schemas.Document.Schemas.Union(neighbours).Concat(mapped).Concat(Schemas.Alternatives(model.Schema));

        foreach (var schema in candidates.Where(schema => types.Objects.Extends(schema, model.Schema)))
        {
            types.TypeOf(schema);
        }
    }

    public void Tag()
    {
        foreach (var model in Models.Where(model => model.Base is not null && Schemas.NameOf(model.Schema) is not null))
        {
            foreach (var ancestor in model.Lineage.Skip(1))
            {
                if (Discriminator.Of(ancestor.Schema, Schemas) is { } discriminator)
                {
                    var branch = new Branch(new NamedType(model));
                    discriminator.Apply(branch, model);
                    ancestor.Subtypes.AddRange(branch.Tags.Count > 0 ? [branch] : []);
                }
            }
        }
    }

    /// <summary>By that of the innermost choice that has the model as an alternative, or else by one that it inherits.</summary>
    public void Tag(UnionDeclaration union)
    {
        foreach (var branch in union.Branches)
        {
            if (branch.Type.Declared is not ModelDeclaration model)
            {
                continue;
            }

            var owner = union.Discriminated.FindLast(choice => HasAlternative(choice, model))
                ?? model.Lineage.Skip(1).FirstOrDefault(ancestor => ancestor.Schema["discriminator"] is not null)?.Schema;

            (owner is null ? null : Discriminator.Of(owner, Schemas))?.Apply(branch, model);
        }
    }

    /// <summary>Pydantic's tags are optional, since they have defaults. A server needs them all the same, to pick the branch.</summary>
    public void PresetOptionalTags(UnionDeclaration union)
    {
        var models = union.Branches.Select(branch => branch.Type.Innermost.Declared).OfType<ModelDeclaration>().ToList();

        var tags = models
            .SelectMany(model => model.AllMembers.Where(member => member.Constant is not null), (model, member) => (Model: model, Member: member))
            .GroupBy(use => use.Member.WireName)
            .Where(uses => uses.DistinctBy(use => use.Member.Constant).Count() > 1);

        foreach (var (model, member) in tags.SelectMany(uses => uses).Where(use => use.Member.HasDefault && !Schemas.IsMarked(use.Member.Schema, "readOnly")))
        {
            model.Presets.TryAdd(member.WireName, member.Constant!);
        }
    }

    /// <summary>Where two unions tag one model differently, only its caller knows which is meant.</summary>
    public void DropDisputedPresets(List<UnionDeclaration> unions)
    {
        foreach (var branch in unions.SelectMany(union => union.Branches))
        {
            if (branch.Type.Declared is not ModelDeclaration model)
            {
                continue;
            }

            foreach (var (name, _) in branch.Tags.Where(tag => model.Presets.TryGetValue(tag.Key, out var preset) && !tag.Value.Contains(preset.Text)))
            {
                model.Presets.Remove(name);
                types.Notes.Add(model.Schema, $"its unions give '{name}' different values, so the caller has to set that.");
            }
        }
    }

    /// <summary>What a constructor sets, no caller has to.</summary>
    public void RelaxPresets()
    {
        foreach (var model in Models.Where(model => model.Presets.Count > 0))
        {
            foreach (var member in model.Lineage.SelectMany(owner => owner.Members).Where(member => model.Presets.ContainsKey(member.WireName)))
            {
                member.IsDemanded = false;
            }
        }
    }

    private bool HasAlternative(Node choice, ModelDeclaration model) =>
        Schemas.Alternatives(choice).Exists(alternative => Discriminator.StandsFor(model, Schemas.CoreOf(alternative), Schemas));
}
