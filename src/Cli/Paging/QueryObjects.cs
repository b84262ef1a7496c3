namespace Plait.Cli;

/// <summary>
/// An object in a query, such as Spring's <c>Pageable</c>, is sent as if its members were parameters. A paged method declares
/// them so, since only a parameter's default can say which page is the first.
/// </summary>
internal static class QueryObjects
{
    /// <summary>Replaces each such object that has a certain member by its members.</summary>
    public static Method Spread(Method method, Func<Member, bool> isWanted)
    {
        var names = new NameScope(["cancellationToken", .. method.Parameters.Select(parameter => parameter.Name)]);

        var parameters = method.Parameters.SelectMany(parameter => MembersOf(parameter) is var members && members.Exists(member => isWanted(member))
            ? members.ConvertAll(member => ParameterOf(member, parameter, names))
            : [parameter]);

        return method with { Parameters = [.. parameters.OrderBy(parameter => !parameter.IsRequired)] };
    }

    private static List<Member> MembersOf(Parameter parameter)
    {
        var isSpread = parameter is { Place: ParameterPlace.Query, Attributes: ["Query"] };
        List<Member> members = isSpread ? [.. WirePaths.MembersOf(parameter.Type)] : [];
        return members.TrueForAll(member => member is { Constant: null, Type: { IsText: true } or ListType { Item.IsText: true } }) ? members : [];
    }

    private static Parameter ParameterOf(Member member, Parameter owner, NameScope names)
    {
        var name = names.Take(Words.Camel(member.WireName, "Value"));
        var isRequired = owner.IsRequired && member.IsDemanded;

        return new Parameter(ParameterPlace.Query, member.WireName, ParameterTypes.AsSequence(member.Type).NotNull.OrNull(!isRequired), isRequired)
        {
            Name = name,
            Attributes = [Literals.Attribute("Query", name == member.WireName ? null : Literals.Of(member.WireName))],
            Remarks = member.Remarks,
            Schema = member.Schema,
        };
    }
}
