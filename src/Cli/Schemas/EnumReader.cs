namespace Plait.Cli;

/// <summary>Reads scalars of one JSON type as an enumeration of all the values that they name, or as the plain scalar.</summary>
internal static class EnumReader
{
    private static readonly string[] NameExtensions = ["x-enum-varnames", "x-enumNames", "x-enum-names"];

    public static ApiType Read(TypeCatalog types, Node place, List<Alternative> alternatives)
    {
        var isText = alternatives[0].Type == "string";
        var isOpenEnded = alternatives.Exists(alternative => SchemaReader.ValuesOf(alternative.Schema).Count == 0);
        var all = alternatives.SelectMany(alternative => ValuesOf(alternative.Schema, isText, isBranch: alternatives.Count > 1));
        var values = all.DistinctBy(value => value.Text).ToList();
        var isEmptyText = values is [{ Text: "" }];

        if (values.Count == 0 || alternatives[0].Type is not ("string" or "integer") || (isOpenEnded && isEmptyText))
        {
            return PlainTypeOf(alternatives);
        }

        var isNamed = types.Schemas.NameOf(place) is not null;

        return types.DeclareOnce(isEmptyText && !isNamed ? "empty" : null, () => new EnumDeclaration(place)
        {
            ValueType = isText ? ScalarType.String : ScalarType.Int64,
            Values = values,
            IsOpenEnded = isOpenEnded,
            Remarks = isNamed ? types.Schemas.RemarksOf(place) : Remarks.None,
        });
    }

    /// <summary>That of the alternatives that take any value, if they agree, and else the widest of their JSON type.</summary>
    private static ScalarType PlainTypeOf(List<Alternative> alternatives)
    {
        var open = alternatives.Where(alternative => SchemaReader.ValuesOf(alternative.Schema).Count == 0).DefaultIfEmpty(alternatives[0]);

        return (open.Select(TypeCatalog.ScalarOf).Distinct().ToList(), alternatives[0].Type) switch
        {
            ([var only], _) => only,
            (_, "string") => ScalarType.String,
            (_, "integer") => ScalarType.Int64,
            _ => ScalarType.Double,
        };
    }

    private static IEnumerable<EnumValue> ValuesOf(Node schema, bool isText, bool isBranch)
    {
        var values = SchemaReader.ValuesOf(schema);
        var names = NameExtensions.Select(schema.ItemsOf).FirstOrDefault(found => found.Count > 0) ?? [];
        var descriptions = schema.ItemsOf("x-enum-descriptions");

        foreach (var (index, value) in values.Index().Where(entry => entry.Item.Kind is not (NodeKind.Map or NodeKind.List)))
        {
            var isAlone = isBranch && values.Count == 1;
            var described = schema["x-ms-enum"]?.ItemsOf("values").FirstOrDefault(entry => entry.TextOf("value") == value.Text);
            var title = names.ElementAtOrDefault(index)?.Text ?? described?.TextOf("name") ?? (isAlone && !isText ? schema.TextOf("title") : null);
            var description = descriptions.ElementAtOrDefault(index)?.Text ?? described?.TextOf("description") ?? (isAlone ? schema.TextOf("description") : null);

            if ((isText ? value.Text : SchemaReader.WholeNumber(value)) is { } text)
            {
                yield return new EnumValue(text, title, new Remarks(description, isAlone && schema.IsTrue("deprecated")));
            }
        }
    }
}
