namespace Plait.Cli;

/// <summary>Names the properties of models and forms.</summary>
internal static class MemberNamer
{
    public static void Name(IEnumerable<Declaration> declarations)
    {
        // A base comes before the types that inherit its names.
        foreach (var declaration in declarations.OrderBy(declaration => (declaration as ModelDeclaration)?.Lineage.Count()))
        {
            switch (declaration)
            {
                case ModelDeclaration model:
                    NameModel(model);
                    break;

                case FormDeclaration form:
                    NameAll(form.Members, new NameScope([.. ReservedNames.InExpressions, form.Name]));
                    break;
            }
        }
    }

    private static void NameModel(ModelDeclaration model)
    {
        var inherited = model.Base?.AllMembers.ToDictionary(member => member.WireName, member => member.Name) ?? [];

        // No member can be called as its own type is, so the inherited one has to do.
        model.Members.RemoveAll(member => member.HidesInherited && inherited[member.WireName] == model.Name);

        foreach (var member in model.Members.Where(member => member.HidesInherited))
        {
            member.Name = inherited[member.WireName];
        }

        NameAll(model.Members.Where(member => !member.HidesInherited), new NameScope([.. ReservedNames.OfModels, .. inherited.Values, model.Name]));
    }

    /// <summary>Of <c>id</c> and <c>_id</c>, the plainer one gets the plain name, whichever comes first.</summary>
    private static void NameAll(IEnumerable<Member> members, NameScope scope)
    {
        foreach (var member in members.OrderBy(member => member.WireName is not [var first, ..] || !char.IsLetter(first)))
        {
            var name = Words.Identifier(member.WireName, "Value");
            member.Name = scope.Take(name, $"{name}Value");
        }
    }
}
