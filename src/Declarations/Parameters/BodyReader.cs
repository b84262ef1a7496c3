using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plait.Declarations;

/// <summary>Works out how parameters become a request's body.</summary>
internal sealed class BodyReader(Findings findings, bool isRefitCompatible)
{
    /// <summary>How deep in a model a stream is an error. Any deeper one is the analyzer's to warn of.</summary>
    private const int DepthOfFileErrors = 3;

    /// <summary>Whether an argument of this type may be readable only once.</summary>
    public static bool MayBeSpent(ITypeSymbol type) =>
        type.AsyncElementType() is not null || (type.IsOrDerivesFrom("System.IO", "Stream") && !type.IsOrDerivesFrom("System.IO", "MemoryStream"));

    public BodyModel Read(IParameterSymbol parameter, AttributeData? attribute)
    {
        var method = attribute?.ConstructorArguments.FirstOrDefault().EnumName();

        if (method == "UrlEncoded")
        {
            return new BodyModel(BodyKind.Form, "", ReadFields(parameter, PairPlace.Form).ToEquatableArray());
        }

        var item = parameter.Type.AsyncElementType();
        var kind = item is not null ? BodyKind.Lines : method == "Serialized" ? BodyKind.Serialized : BodyKind.ByType;
        var body = new BodyModel(kind, new ArgumentPath(parameter).Expression, EquatableArray<PairStep>.Empty);

        if (kind == BodyKind.ByType && parameter.Type.IsRawBody())
        {
            return WithForeignFiles(body with { IsRaw = true }, [parameter]);
        }

        NoteSerialized(parameter, item ?? parameter.Type);
        return body;
    }

    public BodyModel ReadMultipart(List<IParameterSymbol> parameters) =>
        WithForeignFiles(new BodyModel(BodyKind.Multipart, "", parameters.Select(ReadPart).ToEquatableArray()), parameters);

    public IEnumerable<ConstantField> ReadConstantFields(IMethodSymbol method, BodyModel? body)
    {
        var hasFields = body is { Kind: not BodyKind.Lines, IsRaw: false };

        foreach (var attribute in method.PlaitAttributes("BodyFieldAttribute"))
        {
            var value = attribute.Value(1) is string or bool or int ? SymbolDisplay.FormatPrimitive(attribute.Value(1)!, quoteStrings: true, useHexadecimalNumbers: false) : null;

            if (value is null || !hasFields)
            {
                var problem = value is null ? "The value of a [BodyField] is a string, a bool or an int" : "[BodyField] needs a JSON, form or multipart body";
                findings.Reject(SignatureRules.InvalidAttributeValue, attribute.GetLocation(), problem);
            }

            yield return new ConstantField(attribute.String(0).Value, value ?? "");
        }
    }

    private static BodyModel WithForeignFiles(BodyModel body, IEnumerable<IParameterSymbol> parameters)
    {
        var files = parameters.SelectMany(parameter => parameter.Type.Reachable()).Select(type => type.AsForeignFile()).ToList();
        return body with { HasFormFiles = files.Contains(ForeignFile.FormFile), HasBrowserFiles = files.Contains(ForeignFile.BrowserFile) };
    }

    private void NoteSerialized(IParameterSymbol parameter, ITypeSymbol type)
    {
        var file = type.Reachable(DepthOfFileErrors).FirstOrDefault(inner => inner.GetShape() is Shape.File or Shape.Content && inner.AsForeignFile() is null);

        if (file is null)
        {
            findings.NoteJson(type, parameter.TypeLocation(), isWritten: true);
            return;
        }

        var problem = $"would be serialized without the content of its {file.Name}; mark it [FormObject] in a [Multipart] method";
        findings.Flag(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, problem);
    }

    private List<PairStep> ReadFields(IParameterSymbol parameter, PairPlace place)
    {
        var type = parameter.Type;

        if (type.GetShape() is Shape.Object or Shape.Map or Shape.Unknown or Shape.Json || (type.IsTextByParsing() && type.ElementType() is null))
        {
            return new PairReader(findings, place, taken: new HashSet<string>(), isRefitCompatible).Read(parameter);
        }

        const string Problem = "is sent as a form, so it must be a dictionary or an object with properties";
        findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, Problem);
        return [];
    }

    /// <summary>Numbers, booleans, enums, dictionaries and lists of values, but for bytes. Times and ids are text.</summary>
    private static bool IsJsonToRefit(ITypeSymbol type) => type.GetShape() switch
    {
        Shape.Text => type.IsValueType && type.WithoutNullable().Name is not ("Guid" or "DateTime" or "DateTimeOffset" or "DateOnly" or "TimeOnly" or "TimeSpan"),
        Shape.List => type.ItemType()!.IsValueType,
        var shape => shape == Shape.Map,
    };

    private PairStep ReadPart(IParameterSymbol parameter)
    {
        var path = new ArgumentPath(parameter);
        var type = parameter.Type;

        if (parameter.PlaitAttribute("FormObjectAttribute") is not null)
        {
            return new SpreadParts(ReadFields(parameter, PairPlace.Parts).ToEquatableArray());
        }

        if (type.AsyncElementType() is not null)
        {
            findings.Reject(SignatureRules.UnsupportedParameter, parameter.FirstLocation(), parameter.Name, "cannot be a part; pass a FilePart");
            return path.ToValue(path.WireName, ValueKind.Plain);
        }

        var kind = type switch
        {
            _ when type.GetShape() == Shape.Unknown => ValueKind.Unknown,
            _ when isRefitCompatible && IsJsonToRefit(type) => ValueKind.Serialized,
            _ when type.IsPlainPart() => ValueKind.Plain,
            _ when type.IsNamedParts() => ValueKind.Entries,
            _ => ValueKind.Serialized,
        };

        if (kind == ValueKind.Serialized)
        {
            NoteSerialized(parameter, type);
        }

        if (kind == ValueKind.Serialized && type.GetShape() == Shape.Object)
        {
            LikelyMistakes.CheckOneValue(path, "as JSON", findings);
        }

        return path.ToValue(path.WireName, kind) with { IsParameterName = path.Alias is null };
    }
}
