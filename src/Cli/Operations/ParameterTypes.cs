namespace Plait.Cli;

/// <summary>Gives parameters the types that their places can carry.</summary>
internal sealed class ParameterTypes(TypeCatalog types)
{
    /// <summary>In Swagger 2.0, a parameter is its own schema.</summary>
    public static Node SchemaOf(Node parameter) => parameter["schema"] ?? (parameter.MembersOf("content") is [var first, ..] ? first["schema"] : null) ?? parameter;

    public static ApiType AsSequence(ApiType type) => type is ListType list ? new WrappedType("IEnumerable", list.Item.NotNull) : type;

    public bool IsOfType(Node schema, string type) => types.Schemas.JsonTypesOf(types.Schemas.CoreOf(schema)).Contains(type);

    /// <summary>One with no type is a string, since that is what is sent.</summary>
    public ApiType TypeOf(Node schema) => schema switch
    {
        _ when !SchemaReader.IsTyped(types.Schemas.CoreOf(schema)) => ScalarType.String,
        _ when IsUntypedList(types.Schemas.CoreOf(schema)) => new ListType(ScalarType.String),
        _ => types.TypeOfArgument(schema),
    };

    /// <summary>For a place that has only text, lists of it and perhaps pairs of it.</summary>
    public ApiType AsText(Node parameter, bool allowsMap)
    {
        var schema = SchemaOf(parameter);
        var core = types.Schemas.CoreOf(schema);

        if (parameter["content"] is not null || (!allowsMap && IsOfType(schema, "object")))
        {
            types.Notes.Add(parameter, "the parameter is a string, which the caller has to format.");
            return ScalarType.String;
        }

        if (IsOfType(schema, "object") && !types.Unions.IsChoice(core))
        {
            return new MapType(ScalarType.String);
        }

        return TypeOf(schema) switch
        {
            { IsText: true } text => text,
            ListType list => AsSequence(list.Item.IsText ? list : new ListType(ScalarType.String)),
            _ => ScalarType.String,
        };
    }

    public Remarks RemarksOf(Node parameter)
    {
        var schema = SchemaOf(parameter);
        var fallback = types.Schemas.ChainOf(schema).Select(link => link.TextOf("default")).FirstOrDefault(text => !string.IsNullOrEmpty(text));

        return new Remarks(parameter.TextOf("description") ?? schema.TextOf("description"))
            .And(fallback is null ? null : $"The server's default is `{fallback}`.")
            .And(parameter.IsTrue("deprecated") ? "Deprecated." : null);
    }

    private static bool IsUntypedList(Node core) =>
        core.TextOf("type") == "array" && core["prefixItems"] is null && !(core["items"] is { } items && SchemaReader.IsTyped(items));
}
