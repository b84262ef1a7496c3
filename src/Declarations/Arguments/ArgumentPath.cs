using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>A parameter, or a property or item reached from one, with what its attributes say about writing it.</summary>
internal sealed class ArgumentPath
{
    private readonly ArgumentPath? _parent;
    private readonly bool _isItem;

    public ArgumentPath(IParameterSymbol parameter)
    {
        Parameter = parameter;
        Symbol = parameter;
        Type = parameter.Type;
    }

    private ArgumentPath(ArgumentPath parent, ISymbol member, ITypeSymbol type, bool isItem = false)
    {
        _parent = parent;
        _isItem = isItem;
        Parameter = parent.Parameter;
        Symbol = member;
        Type = type;
    }

    public IParameterSymbol Parameter { get; }

    public ISymbol Symbol { get; }

    public ITypeSymbol Type { get; }

    /// <summary>Such as <c>filter.Page.Size</c>.</summary>
    public string DisplayName => _parent is null ? Symbol.Name : _isItem ? $"{_parent.DisplayName}[]" : $"{_parent.DisplayName}.{Symbol.Name}";

    public int Depth => _parent is null ? 0 : _parent.Depth + 1;

    public string? Alias => Find("Plait", "AliasAsAttribute")?.Value(0) as string;

    public string? QueryName => Query?.Value(0) as string;

    public bool IsSentAsJson => Query?.Value("AsJson") is true;

    /// <summary>Whether a list is joined by commas unless an attribute says otherwise.</summary>
    public bool JoinsLists { get; init; }

    public string WireName => Alias ?? QueryName ?? JsonName ?? NewtonsoftName ?? Symbol.Name;

    /// <summary>Whether one of Plait's own attributes says how it is written.</summary>
    public bool IsMarked => Alias is not null || Query is not null;

    /// <summary>All but the format hold for what is inside it too.</summary>
    public PairStyle Style => new(Query?.Value("Format") as string, CollectionFormat)
    {
        Delimiter = Query?.Value("Delimiter") as string ?? _parent?.Style.Delimiter,
        Nesting = Nesting == "Dots" ? null : Nesting ?? _parent?.Style.Nesting,
    };

    public bool IsIgnored =>
        IsUnreadable
        || Find("System.Runtime.Serialization", "IgnoreDataMemberAttribute") is not null
        || (Find(JsonNames.Serialization, "JsonIgnoreAttribute") is { } ignore && JsonNames.NeverWrites(ignore) && !IsMarked)
        || (Find(JsonNames.Newtonsoft, "JsonIgnoreAttribute") is not null && !IsMarked && JsonName is null);

    /// <summary>Whether code that reads it would not build.</summary>
    public bool IsUnreadable => Find("System", "ObsoleteAttribute")?.Value(1) is true;

    /// <summary>Whatever its condition, and whatever else the property has.</summary>
    public bool HasIgnoreAttribute =>
        (Find("System.Runtime.Serialization", "IgnoreDataMemberAttribute")
            ?? Find(JsonNames.Serialization, "JsonIgnoreAttribute")
            ?? Find(JsonNames.Newtonsoft, "JsonIgnoreAttribute")) is not null;

    /// <summary>Whether the declarations admit null anywhere along the way.</summary>
    public bool IsDeclaredNullable =>
        Type.NullableAnnotation == NullableAnnotation.Annotated || Type.Is("System", "Nullable", arity: 1) || _parent is { IsDeclaredNullable: true };

    /// <summary>C# for the value, which is null if anything along the way is.</summary>
    public string Expression
    {
        get
        {
            if (_isItem)
            {
                return Cast(EachItem.Item);
            }

            // The language has no "?." for a type parameter that may be a struct.
            if (_parent is not null && Type is ITypeParameterSymbol { IsReferenceType: false, IsValueType: false })
            {
                var local = "_" + DisplayName.Replace('.', '_').Replace("[]", "");
                return $"{_parent.Expression} is {{ {Symbol.ToIdentifier()}: var {local} }} ? (object?){local} : null";
            }

            return Cast(_parent is null ? Symbol.ToIdentifier() : $"{_parent.Receiver}{Symbol.ToIdentifier()}");
        }
    }

    /// <summary>The runtime would take one value that can also be enumerated for a list, so that is given as its text.</summary>
    public string ValueExpression => Type.IsTextByParsing() && Type.ElementType() is not null ? $"{Receiver}ToString()" : Expression;

    /// <summary>An item of this list, or a value of this map. It has the collection's attributes.</summary>
    public ArgumentPath Item => new(this, Symbol, Type.ItemType()!, isItem: true);

    public IEnumerable<ArgumentPath> Members => Type.DataMembers().Select(member => new ArgumentPath(this, member, member.Type));

    public AttributeData? Query => Find("Plait", "QueryAttribute");

    private string? JsonName => Find(JsonNames.Serialization, "JsonPropertyNameAttribute")?.Value(0) as string;

    private string? NewtonsoftName => JsonNames.NameIn(Find(JsonNames.Newtonsoft, "JsonPropertyAttribute"));

    private string? CollectionFormat => EnumIn(Query, "CollectionFormat") ?? _parent?.CollectionFormat ?? (JoinsLists && Nesting is null ? "Csv" : null);

    private string? Nesting => EnumIn(Query ?? Find("Plait", "FormObjectAttribute") ?? Find("Plait", "BodyAttribute"), "KeyNesting");

    private string Receiver
    {
        get
        {
            var expression = _parent is not null && !_isItem && Type is ITypeParameterSymbol ? $"(({Type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToSource()}?)({Expression}))" : Expression;
            return Type.IsValueType && !Type.Is("System", "Nullable", arity: 1) ? $"{expression}." : $"{expression}?.";
        }
    }

    public bool HasAncestorOfSameType()
    {
        for (var ancestor = _parent; ancestor is not null; ancestor = ancestor._parent)
        {
            if (SymbolEqualityComparer.Default.Equals(ancestor.Type.WithoutNullable(), Type.WithoutNullable()))
            {
                return true;
            }
        }

        return false;
    }

    public NamedValue ToValue(string name, ValueKind kind) => new(name, ValueExpression, kind, Style);

    public AttributeData? Find(string @namespace, string name) => FindInherited(Symbol, @namespace, name) ?? Symbol.PositionalAttribute(@namespace, name);

    private static string? EnumIn(AttributeData? attribute, string type) =>
        attribute?.NamedArguments.Select(argument => argument.Value).Concat(attribute.ConstructorArguments)
            .Where(constant => constant.Type.Is("Plait", type))
            .Select(constant => constant.EnumName())
            .FirstOrDefault();

    private static AttributeData? FindInherited(ISymbol? symbol, string @namespace, string name) =>
        symbol is null ? null : symbol.Attribute(@namespace, name) ?? FindInherited((symbol as IPropertySymbol)?.OverriddenProperty, @namespace, name);

    /// <summary>Neither of these types lets the compiler infer a type argument.</summary>
    private string Cast(string access) => Type switch
    {
        { TypeKind: TypeKind.Dynamic } => $"(object?){access}",
        _ when Type.WithoutNullable().IsValueType && Type.GetShape() == Shape.Map => $"(global::System.Collections.Generic.IEnumerable<{Type.ElementType()!.ToSource()}>?){access}",
        _ => access,
    };
}
