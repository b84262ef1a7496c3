using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>A way through the public members of a type, such as <c>Meta.NextCursor</c>.</summary>
internal sealed record MemberPath(ITypeSymbol Root, IReadOnlyList<ISymbol> Members)
{
    public ITypeSymbol Type => TypeAt(Members.Count);

    /// <summary>Whether the declarations admit null anywhere after the root.</summary>
    public bool MayBeNull => Members.Any(member => IsDeclaredNullable(TypeOf(member)));

    /// <summary>Whether the value is null if a server leaves it out, whatever is declared.</summary>
    public bool CanBeNull => MayBeNull || Members.Any(member => TypeOf(member).IsReferenceType);

    /// <summary>Code that says nothing of null has not asked for a missing list to count as an empty one.</summary>
    public static bool IsDeclaredNullable(ITypeSymbol type) => type.NullableAnnotation == NullableAnnotation.Annotated || type.Is("System", "Nullable", arity: 1);

    public static IEnumerable<ISymbol> MembersOf(ITypeSymbol type) => type.DataMembers().Concat<ISymbol>(type.PublicFields());

    public static ITypeSymbol TypeOf(ISymbol member) => (member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type;

    /// <summary>Returns null, after a finding, if a name is no member.</summary>
    /// <param name="root">The type that the path starts at.</param>
    /// <param name="path">The names, joined by dots.</param>
    /// <param name="findings">Where faults go.</param>
    /// <param name="start">Where in the text the first name is.</param>
    public static MemberPath? Read(ITypeSymbol root, SourceString path, Findings findings, int start = 0)
    {
        var members = new List<ISymbol>();
        var owner = root;

        foreach (var name in path.Value.Substring(start).Split('.'))
        {
            if (MembersOf(owner).FirstOrDefault(candidate => candidate.Name == name) is not { } member)
            {
                var nearest = Suggest(owner, name);
                var place = path.PlaceOf(start, name.Length, nearest is null ? null : Fix.Write(nearest));
                var advice = nearest is null ? "give the C# name of a property or field" : $"did you mean '{nearest}'?";
                findings.Reject(PagingRules.UnknownMember, place, owner.WithoutNullable().ToShortName().TrimEnd('?'), name, advice);
                return null;
            }

            members.Add(member);
            owner = TypeOf(member);
            start += name.Length + 1;
        }

        return new MemberPath(root, members);
    }

    /// <summary>The type that a number of steps lead to.</summary>
    public ITypeSymbol TypeAt(int steps) => steps == 0 ? Root : TypeOf(Members[steps - 1]);

    /// <summary>C# for the value, which is null if anything along the way is.</summary>
    public string From(string root) => root + string.Concat(Members.Select((member, index) =>
        (TypeAt(index).IsValueType && !TypeAt(index).AllowsNull() ? "." : "?.") + member.ToIdentifier()));

    /// <summary>The likeliest slips are the name in JSON, a misspelling, and a level left out.</summary>
    private static string? Suggest(ITypeSymbol owner, string name)
    {
        var members = MembersOf(owner).ToList();
        var plain = name.Replace("_", "").Replace("-", "");

        var nested = members
            .Where(member => TypeOf(member).GetShape() is Shape.Object or Shape.Json)
            .SelectMany(member => MembersOf(TypeOf(member)).Where(IsMeant).Select(inner => $"{member.Name}.{inner.Name}"));

        return members.Find(IsMeant)?.Name ?? nested.FirstOrDefault() ?? (name.Length == 0 ? null : Spelling.Nearest(plain, members.Select(member => member.Name)));

        bool IsMeant(ISymbol member) =>
            member.Name.Equals(plain, StringComparison.OrdinalIgnoreCase)
            || (member.Attribute(JsonNames.Serialization, "JsonPropertyNameAttribute")?.Value(0) as string) == name;
    }
}
