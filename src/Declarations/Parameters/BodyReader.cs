using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Works out how parameters become a request's body.</summary>
internal sealed class BodyReader(Findings findings)
{
    /// <summary>Whether an unmarked parameter of a POST, PUT or PATCH is its body, as in Refit, and kept out of the URL.</summary>
    public static bool IsImpliedBody(ITypeSymbol type) =>
        type.GetShape() is not (Shape.Text or Shape.TextList) || type.WithoutNullable().IsOpaque() || (type.GetShape() == Shape.Text && type.IsReferenceType && !type.HasTextForm());

    /// <summary>Whether an argument of this type may be readable only once.</summary>
    public static bool MayBeSpent(ITypeSymbol type) =>
        type.AsyncElementType() is not null || (type.IsOrDerivesFrom("System.IO", "Stream") && !type.IsOrDerivesFrom("System.IO", "MemoryStream"));

    public BodyModel Read(IParameterSymbol parameter, AttributeData? attribute)
    {
        var method = attribute?.ConstructorArguments.FirstOrDefault().EnumName();

        if (method == "UrlEncoded")
        {
            return ReadForm(parameter);
        }

        var item = parameter.Type.AsyncElementType();
        var kind = item is not null ? BodyKind.Lines : method == "Serialized" ? BodyKind.Serialized : BodyKind.ByType;
        var isRaw = parameter.Type.SpecialType == SpecialType.System_String || parameter.Type.GetShape() == Shape.Binary || parameter.Type.IsHttpContent();

        if (kind != BodyKind.ByType || !isRaw)
        {
            NoteSerialized(parameter, item ?? parameter.Type);
        }

        return new BodyModel(kind, new ArgumentPath(parameter).Expression, EquatableArray<NamedValue>.Empty);
    }

    public BodyModel ReadMultipart(IEnumerable<IParameterSymbol> parameters) =>
        new(BodyKind.Multipart, "", parameters.Select(ReadPart).ToEquatableArray());

    private void NoteSerialized(IParameterSymbol parameter, ITypeSymbol type)
    {
        findings.NoteJson(type, parameter.TypeLocation());

        if (type.FindUnserializable() is { } file)
        {
            var problem = $"would be serialized without the content of its {file.Name}; pass that as a parameter of its own, in a [Multipart] method";
            findings.Flag(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, problem);
        }
    }

    private BodyModel ReadForm(IParameterSymbol parameter)
    {
        if (parameter.Type.GetShape() is not (Shape.Object or Shape.Entries))
        {
            const string Problem = "is sent as a form, so it must be a dictionary of text or an object with properties";
            findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, Problem);
            return new BodyModel(BodyKind.Form, "", EquatableArray<NamedValue>.Empty);
        }

        var fields = new PairReader(findings, "a form", taken: new HashSet<string>()).Read(parameter);
        return new BodyModel(BodyKind.Form, "", fields.ToEquatableArray());
    }

    private NamedValue ReadPart(IParameterSymbol parameter)
    {
        var path = new ArgumentPath(parameter);
        var type = parameter.Type;

        if (type.IsHttpContent() || type.AsyncElementType() is not null)
        {
            findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, "cannot be a part; pass a FilePart");
            return path.ToValue(path.WireName, ValueKind.Plain);
        }

        var isNamedParts = type.EntryTypes() is ({ SpecialType: SpecialType.System_String }, var value)
            && value.GetShape() is Shape.Text or Shape.TextList or Shape.Binary;

        var kind = type.GetShape() switch
        {
            Shape.Text or Shape.TextList or Shape.Binary or Shape.BinaryList => ValueKind.Plain,
            _ => isNamedParts ? ValueKind.Entries : ValueKind.Serialized,
        };

        if (kind == ValueKind.Serialized)
        {
            NoteSerialized(parameter, type);
        }

        return path.ToValue(path.WireName, kind);
    }
}
