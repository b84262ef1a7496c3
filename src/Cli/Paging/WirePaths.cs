namespace Plait.Cli;

/// <summary>Finds members by their paths in the JSON.</summary>
internal static class WirePaths
{
    /// <summary>The members of a model, and of the models in it, nearest first.</summary>
    public static IEnumerable<(string Path, Member Member)> Within(ApiType type, int depth)
    {
        var own = MembersOf(type).Select(member => (member.WireName, member)).ToList();
        return depth == 1 ? own : own.Concat(own.SelectMany(outer => Within(outer.member.Type, depth - 1).Select(inner => ($"{outer.WireName}.{inner.Path}", inner.Member))));
    }

    /// <summary>Returns null if a name is no member. A name may have dots of its own, as <c>@odata.nextLink</c> has.</summary>
    public static List<Member>? Follow(ApiType type, string path)
    {
        foreach (var member in MembersOf(type).OrderByDescending(member => member.WireName.Length))
        {
            if (path == member.WireName)
            {
                return [member];
            }

            if (path.StartsWith($"{member.WireName}.", StringComparison.Ordinal) && Follow(member.Type, path[(member.WireName.Length + 1)..]) is { } rest)
            {
                return [member, .. rest];
            }
        }

        return null;
    }

    /// <summary>What could take a token: a parameter, or a member of the body.</summary>
    public static IEnumerable<(string Name, ApiType Type)> TokensOf(Method method) => method.Parameters.SelectMany(parameter => parameter.Place switch
    {
        ParameterPlace.Query or ParameterPlace.Header => [(parameter.WireName, parameter.Type)],
        ParameterPlace.Body => MembersOf(parameter.Type).Select(member => (member.WireName, member.Type)),
        _ => [],
    });

    public static IEnumerable<Member> MembersOf(ApiType type) => (type.Declared as ModelDeclaration)?.AllMembers ?? (type.Declared as FormDeclaration)?.Members ?? [];
}
