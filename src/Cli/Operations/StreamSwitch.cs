namespace Plait.Cli;

/// <summary>The parameter or field, such as <c>stream: true</c>, that makes an operation answer with a stream.</summary>
/// <param name="Name">Its name.</param>
/// <param name="IsInQuery">Whether it is in the query, and not in the body.</param>
/// <param name="On">The value that asks for the stream.</param>
/// <param name="IsOnByDefault">Whether the plain method has to turn it off.</param>
internal sealed record StreamSwitch(string Name, bool IsInQuery, Constant On, bool IsOnByDefault)
{
    public static StreamSwitch? Find(Operation operation, Body? body, TypeCatalog types)
    {
        var properties = body?.Schema is { } schema ? types.Objects.Of(types.Schemas.CoreOf(schema)).Properties : [];
        var fields = properties.Select(field => (Name: field.Key, Schema: field.Value, IsInQuery: false));

        var query = operation.Parameters
            .Where(parameter => parameter.TextOf("in") == "query")
            .Select(parameter => (Name: parameter.TextOf("name") ?? "", Schema: ParameterTypes.SchemaOf(parameter), IsInQuery: true));

        foreach (var (name, candidate, isInQuery) in fields.Concat(query))
        {
            var core = types.Schemas.CoreOf(candidate);

            if (Words.Plain(name) is "stream" or "streaming" or "watch" && types.Schemas.JsonTypesOf(core) is ["boolean"])
            {
                return new(name, isInQuery, new Constant("true", IsString: false), types.Schemas.IsMarked(candidate, "default"));
            }

            if (Words.Plain(name) is "streamformat" or "alt" && SchemaReader.ValuesOf(core).Exists(value => value.Text == "sse"))
            {
                return new(name, isInQuery, new Constant("sse", IsString: true), IsOnByDefault: false);
            }
        }

        return null;
    }

    /// <summary>Returns null where the method sends nothing.</summary>
    public Constant? ValueFor(bool isStream) => isStream ? On : IsOnByDefault ? new Constant("false", IsString: false) : null;
}
