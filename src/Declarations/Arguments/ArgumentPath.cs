using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>A parameter, or a property reached from one, with what its attributes say about writing it.</summary>
internal sealed class ArgumentPath
{
    private readonly ArgumentPath? _parent;

    public ArgumentPath(IParameterSymbol parameter)
    {
        Parameter = parameter;
        Symbol = parameter;
        Type = parameter.Type;
    }

    private ArgumentPath(ArgumentPath parent, ISymbol member, ITypeSymbol type)
    {
        _parent = parent;
        Parameter = parent.Parameter;
        Symbol = member;
        Type = type;
    }

    public IParameterSymbol Parameter { get; }

    public ISymbol Symbol { get; }

    public ITypeSymbol Type { get; }

    /// <summary>Such as <c>filter.Page.Size</c>.</summary>
    public string DisplayName => _parent is null ? Symbol.Name : $"{_parent.DisplayName}.{Symbol.Name}";

    public int Depth => _parent is null ? 0 : _parent.Depth + 1;

    public string? Alias => Find("Plait", "AliasAsAttribute")?.Value(0) as string;

    public string? QueryName => Query?.Value(0) as string;

    public string WireName =>
        Alias ?? QueryName ?? Find("System.Text.Json.Serialization", "JsonPropertyNameAttribute")?.Value(0) as string ?? Symbol.Name;

    public string? Format => Query?.Value("Format") as string;

    public string Delimiter => Query?.Value("Delimiter") as string ?? _parent?.Delimiter ?? ".";

    /// <summary>A parameter's holds for the lists among its properties too.</summary>
    public string? CollectionFormat =>
        Query?.NamedArguments.Select(argument => argument.Value).Concat(Query.ConstructorArguments)
            .Select(constant => constant.EnumName())
            .FirstOrDefault(name => name is not null)
        ?? _parent?.CollectionFormat;

    /// <summary>Of [JsonIgnore], only the condition Always counts, which is its default and has the value 1.</summary>
    public bool IsIgnored =>
        Find("System", "ObsoleteAttribute")?.Value(1) is true
        || Find("System.Runtime.Serialization", "IgnoreDataMemberAttribute") is not null
        || (Find("System.Text.Json.Serialization", "JsonIgnoreAttribute") is { } ignore && ignore.Value("Condition") is null or 1 && Alias is null && Query is null);

    /// <summary>Whether the declarations admit null anywhere along the way.</summary>
    public bool IsDeclaredNullable =>
        Type.NullableAnnotation == NullableAnnotation.Annotated || Type.Is("System", "Nullable", arity: 1) || _parent is { IsDeclaredNullable: true };

    /// <summary>C# for the value, which is null if anything along the way is.</summary>
    public string Expression
    {
        get
        {
            // The language has no "?." for a type parameter that may be a struct.
            if (_parent is not null && Type is ITypeParameterSymbol { IsReferenceType: false, IsValueType: false })
            {
                var local = "_" + DisplayName.Replace('.', '_');
                return $"{_parent.Expression} is {{ {Symbol.ToIdentifier()}: var {local} }} ? (object?){local} : null";
            }

            var access = _parent is null ? Symbol.ToIdentifier() : $"{_parent.Receiver}{Symbol.ToIdentifier()}";

            // Neither type lets the compiler infer a type argument.
            if (Type.TypeKind == TypeKind.Dynamic)
            {
                return $"(object?){access}";
            }

            return Type.WithoutNullable().IsValueType && Type.EntryTypes() is not null
                ? $"(global::System.Collections.Generic.IEnumerable<{Type.ElementType()!.ToSource()}>?){access}"
                : access;
        }
    }

    public IEnumerable<ArgumentPath> Members => Type.DataMembers().Select(member => new ArgumentPath(this, member, member.Type));

    public AttributeData? Query => Find("Plait", "QueryAttribute");

    private string Receiver
    {
        get
        {
            var expression = _parent is not null && Type is ITypeParameterSymbol ? $"(({Type.WithNullableAnnotation(NullableAnnotation.NotAnnotated).ToSource()}?)({Expression}))" : Expression;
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

    public NamedValue ToValue(string name, ValueKind kind) => new(name, Expression, kind, Format, CollectionFormat);

    private static AttributeData? FindInherited(ISymbol? symbol, string @namespace, string name) =>
        symbol is null ? null : symbol.Attribute(@namespace, name) ?? FindInherited((symbol as IPropertySymbol)?.OverriddenProperty, @namespace, name);

    /// <summary>An attribute on a record's positional parameter stays there, unless it says <c>property:</c>.</summary>
    private AttributeData? Find(string @namespace, string name) =>
        FindInherited(Symbol, @namespace, name)
        ?? (Symbol as IPropertySymbol)?.ContainingType.InstanceConstructors
            .SelectMany(constructor => constructor.Parameters)
            .Where(parameter => parameter.Name == Symbol.Name)
            .Select(parameter => parameter.Attribute(@namespace, name))
            .FirstOrDefault(attribute => attribute is not null);
}
