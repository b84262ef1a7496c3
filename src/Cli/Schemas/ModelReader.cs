namespace Plait.Cli;

/// <summary>Gives a model its base and its members.</summary>
internal sealed class ModelReader(TypeCatalog types)
{
    private const int LongestLineage = 50;

    private readonly HashSet<ModelDeclaration> _begun = [];
    private readonly HashSet<ModelDeclaration> _filled = [];

    private SchemaReader Schemas => types.Schemas;

    public void Fill(ModelDeclaration model)
    {
        if (!_begun.Add(model))
        {
            return;
        }

        var shape = types.Objects.Of(model.Schema);
        var members = shape.Properties.Select(property => Read(property.Key, property.Value, shape.Required.Contains(property.Key))).ToList();

        // To hide a member is worth it only where a discriminator needs the inheritance.
        if (FindBase(model) is { } parent
            && (parent.Lineage.Any(ancestor => ancestor.Schema["discriminator"] is not null) || !members.Exists(member => Retypes(member, parent.Find(member.WireName)))))
        {
            model.Base = parent;
            parent.HasDerived = true;
        }

        members.ForEach(member => Add(model, member, model.Base?.Find(member.WireName)));
        _filled.Add(model);
    }

    private static bool Retypes(Member member, Member? original) =>
        original is not null
        && member.Constant is null
        && (!member.Type.Is(original.Type)
            || (member.Type.IsNullable && !original.Type.IsNullable)
            || (original.IsDemanded && member is { IsRequired: true, IsDemanded: false }));

    private Member Read(string name, Node schema, bool isRequired)
    {
        var core = Schemas.CoreOf(schema);
        var constant = Schemas.ConstantOf(schema);
        var isReadOnly = Schemas.IsMarked(schema, "readOnly");

        // A class for one value would only be in the way, unless a caller has to find that value.
        var isPlain = constant is not null && Schemas.NameOf(core) is null && (isRequired || core["const"] is not null || core["default"] is not null);
        var type = isPlain ? TypeCatalog.ScalarOf(new(core, Schemas.JsonTypesOf(core)[0])).OrNull(Schemas.AllowsNull(schema)) : types.TypeOf(schema);

        // A schema with no type allows null too.
        return new Member(name, type.OrNull(type.Is(ScalarType.Json)), schema)
        {
            IsWriteOnly = Schemas.IsMarked(schema, "writeOnly"),
            IsRequired = isRequired,
            IsDemanded = isRequired && !isReadOnly,
            Constant = constant,
            HasDefault = Schemas.ChainOf(schema).Any(link => link["default"] is { Kind: not NodeKind.Null }),
            Remarks = Schemas.RemarksOf(schema).And(isPlain ? $"Always `{constant!.Text}`." : null).And(isReadOnly ? "Only the server sets it." : null),
        };
    }

    private void Add(ModelDeclaration model, Member member, Member? original)
    {
        if (original?.Schema == member.Schema && original.IsRequired == member.IsRequired)
        {
            return;
        }

        // Servers need a tag even where it has a default. Any other enumeration of one value may grow, and a PATCH must not undo that.
        var isTag = member.WireName is "type" or "kind" || Schemas.CoreOf(member.Schema)["const"] is not null;
        var isImplied = member.IsRequired || (member.HasDefault && isTag);

        if (member.Constant is { } constant && isImplied && !Schemas.IsMarked(member.Schema, "readOnly"))
        {
            model.Presets[member.WireName] = constant;
        }

        if (original is null)
        {
            model.Members.Add(member);
        }
        else if (Retypes(member, original) || (member.Constant is null && member.IsRequired && !original.IsRequired))
        {
            // C# cannot hide a required member.
            foreach (var hidden in model.Base!.Lineage.SelectMany(ancestor => ancestor.Members).Where(other => other.WireName == member.WireName))
            {
                hidden.IsDemanded = false;
            }

            model.Members.Add(member with { HidesInherited = true });
        }
    }

    /// <summary>The one named model among its parts, or of several the one that has a discriminator.</summary>
    private ModelDeclaration? FindBase(ModelDeclaration model)
    {
        var named = Schemas.PartsOf(model.Schema).Select(Schemas.CoreOf).Where(part => Schemas.NameOf(part) is not null).Distinct().ToList();
        var chosen = named is [var only] ? only : named.Find(part => part["discriminator"] is not null);

        var isTooDeep = _begun.Count - _filled.Count > LongestLineage;

        if (chosen is null || isTooDeep || types.Unions.IsChoice(chosen) || types.TypeOf(chosen).Declared is not ModelDeclaration parent)
        {
            return null;
        }

        Fill(parent);
        return _filled.Contains(parent) && parent.Lineage.Count() < LongestLineage ? parent : null;
    }
}
