namespace Plait.Cli;

/// <summary>Reads scalars of one JSON type as an enumeration of all the values that they name, or as the plain scalar.</summary>
internal static class EnumReader
{
    private static readonly string[] NameExtensions = ["x-enum-varnames", "x-enumNames", "x-enum-names"];

    public static ApiType Read(TypeCatalog types, Node place, List<Alternative> alternatives)
    {
        var isText = alternatives[0].Type == "string";
        var isOpenEnded = alternatives.Exists(alternative => SchemaReader.ValuesOf(alternative.Schema).Count == 0);
        var values = alternatives.SelectMany(alternative => ValuesOf(alternative.Schema, isText, isBranch: alternatives.Count > 1)).DistinctBy(value => value.Text).ToList();
        var isEmptyText = values is [{ Text: "" }];

        if (values.Count == 0 || alternatives[0].Type is not ("string" or "integer") || (isOpenEnded && isEmptyText))
        {
            var scalars = alternatives.Where(alternative => SchemaReader.ValuesOf(alternative.Schema).Count == 0).DefaultIfEmpty(alternatives[0]).Select(TypeCatalog.ScalarOf).Distinct();
            return scalars.ToList() is [var only] ? only : isText ? ScalarType.String : alternatives[0].Type == "integer" ? ScalarType.Int64 : ScalarType.Double;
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
