namespace Plait.Cli;

/// <summary>Joins a model that has a discriminator to the models that extend it.</summary>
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

        var candidates = Schemas.Document.Schemas.Concat(discriminator.Mapping.Select(entry => entry.Schema)).Concat(Schemas.Alternatives(model.Schema));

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
}
