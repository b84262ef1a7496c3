namespace Plait.Cli;

/// <summary>Names the properties of models and forms, and the values of enumerations.</summary>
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

                case EnumDeclaration values:
                    NameValues(values);
                    break;

                case FormDeclaration form:
                    NameAll(form.Members, new NameScope([.. ReservedNames.InExpressions, form.Name]));
                    break;
            }
        }
    }

    /// <summary>Of <c>name</c> and <c>Name</c>, the first gets the plain name, wherever it stands in the list.</summary>
    private static void NameValues(EnumDeclaration values)
    {
        var scope = new NameScope([.. ReservedNames.OfEnums, values.Name]);

        foreach (var value in values.Values.OrderBy(value => value.Text.Length).ThenByDescending(value => value.Text, StringComparer.Ordinal))
        {
            var words = value.Title ?? value.Text switch
            {
                "" => values.Values.Count == 1 ? "text" : "empty",
                ['-', .. var rest] => $"minus {rest}",
                [.. var rest, '-'] => $"{rest} minus",
                var text => text,
            };

            var name = Words.Identifier(words, "Value");
            value.Name = scope.Take(name, $"{name}Value");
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
