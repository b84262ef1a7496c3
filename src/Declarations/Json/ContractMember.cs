using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>A property or field as System.Text.Json sees it.</summary>
internal sealed class ContractMember
{
    private static readonly HashSet<string> Understood =
    [
        "JsonPropertyNameAttribute", "JsonIgnoreAttribute", "JsonPropertyOrderAttribute", "JsonIncludeAttribute", "JsonRequiredAttribute",
        "JsonExtensionDataAttribute", "JsonConverterAttribute",
    ];

    private readonly List<AttributeData> _attributes;

    public ContractMember(ISymbol symbol)
    {
        Symbol = symbol;
        _attributes = [.. symbol.JsonAttributes()];
        Type = (symbol as IPropertySymbol)?.Type ?? ((IFieldSymbol)symbol).Type;
        JsonName = Find("JsonPropertyNameAttribute")?.Value(0) as string;
        WebName = JsonName ?? symbol.Name;

        if (Find("JsonIgnoreAttribute") is { } ignore)
        {
            Ignore = ignore.NamedArguments.IsEmpty ? "Always" : ignore.NamedArguments[0].Value.EnumName() ?? "";
        }
    }

    public ISymbol Symbol { get; }

    public ITypeSymbol Type { get; }

    /// <summary>The name that an attribute gives it.</summary>
    public string? JsonName { get; }

    /// <summary>Its name under the web defaults, but for its case, which they ignore.</summary>
    public string WebName { get; }

    /// <summary>The JsonIgnoreCondition that an attribute gives it.</summary>
    public string? Ignore { get; }

    public bool IsIgnored => Ignore == "Always";

    public bool IsIncluded => Find("JsonIncludeAttribute") is not null;

    public bool IsExtensionData => Find("JsonExtensionDataAttribute") is not null;

    public bool HasRequiredKeyword => Symbol is IPropertySymbol { IsRequired: true } or IFieldSymbol { IsRequired: true };

    public bool HasRequiredAttribute => Find("JsonRequiredAttribute") is not null;

    public int Order => Find("JsonPropertyOrderAttribute")?.Value(0) as int? ?? 0;

    public AttributeData? Converter => Find("JsonConverterAttribute");

    /// <summary>Whether the serializer looks at it at all.</summary>
    public bool IsCandidate => IsIncluded || (Symbol is IPropertySymbol property && (property.GetMethod.IsPublic() || property.SetMethod.IsPublic()));

    public bool IsVirtual => Symbol is IPropertySymbol && (Symbol.IsVirtual || Symbol.IsAbstract || Symbol.IsOverride);

    public bool CanGet => Symbol is not IPropertySymbol property || IsUsable(property.GetMethod);

    public bool CanSet => Symbol is IPropertySymbol property ? IsUsable(property.SetMethod) : Symbol is IFieldSymbol { IsReadOnly: false };

    public bool HasSetterLogic => (Symbol as IPropertySymbol)?.SetMethod switch
    {
        null => false,
        { DeclaringSyntaxReferences: [var declaration] } => declaration.GetSyntax() is not (ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null })
            || ((IPropertySymbol)Symbol).IsPartialDefinition
            || Symbol.IsAbstract,
        var setter => setter.Attribute("System.Runtime.CompilerServices", "CompilerGeneratedAttribute") is null,
    };

    /// <summary>Says what keeps it from being mapped, as the rest of a sentence, or gives null.</summary>
    public string? FindProblem()
    {
        var unknown = _attributes.Find(attribute =>
            !Understood.Contains(attribute.AttributeClass!.Name) || !attribute.AttributeClass.Is(JsonNames.Serialization, attribute.AttributeClass.Name));

        return this switch
        {
            _ when unknown is not null => $"with [{ObjectContract.ShortName(unknown)}]",
            _ when Find("JsonPropertyNameAttribute") is not null && JsonName is null => "with no name",
            { Ignore: "" } => "with an unknown ignore condition",
            { IsIgnored: true, IsExtensionData: false } => null,
            { Ignore: "WhenWritingNull", Type.IsValueType: true } when !Type.Is("System", "Nullable", arity: 1) => "that is ignored when null, and cannot be",
            { Symbol: IPropertySymbol { RefKind: not RefKind.None } or IFieldSymbol { IsFixedSizeBuffer: true } or { CanBeReferencedByName: false } } => "that code cannot name",
            { CanGet: false } when IsExtensionData || (Type.SpecialType != SpecialType.System_String && Type.FindInterface("System.Collections", "IEnumerable") is not null) =>
                "that is a collection with no getter",
            { IsExtensionData: true } when Ignore is not null || Converter is not null => "that is extension data with a converter or an ignore condition",
            _ => null,
        };
    }

    private bool IsUsable(IMethodSymbol? accessor) => accessor is not null && (accessor.IsPublic() || IsIncluded);

    private AttributeData? Find(string name) => _attributes.Find(attribute => attribute.AttributeClass!.Name == name);
}
