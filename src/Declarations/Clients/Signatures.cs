using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Writes the declarations with which a class implements an interface's members.</summary>
internal static class Signatures
{
    public static Signature Of(IMethodSymbol method, bool isExplicit)
    {
        var returnType = method.ReturnsByRefReadonly ? "ref readonly " : method.ReturnsByRef ? "ref " : "";
        returnType += method.ReturnType.ToSource();

        var modifier = method.IsStatic ? "static " : "";
        var head = isExplicit ? $"{modifier}{returnType} {QualifiedName(method)}" : $"public {returnType} {method.ToIdentifier()}";

        return new Signature(
            head,
            GenericClauses.Of(method.TypeParameters, isExplicit),
            method.Parameters.Select(parameter => Declare(parameter, withDefault: !isExplicit)).ToEquatableArray(),
            method.Parameters.Select(parameter => parameter.Name).Concat(method.TypeParameters.Select(type => type.Name)).ToEquatableArray())
        {
            Attributes = method.GetAttributes().Where(WarnsCallers).Select(attribute => $"[global::{attribute}]").ToEquatableArray(),
        };
    }

    /// <summary>An explicit implementation of any member, up to its body, and the accessors that the body needs.</summary>
    public static (string Declaration, IEnumerable<string> Accessors) OfAny(ISymbol member)
    {
        var modifier = member.IsStatic ? "static " : "";

        if (member is IEventSymbol @event)
        {
            return ($"{modifier}event {@event.Type.ToSource()} {QualifiedName(member)}", ["add", "remove"]);
        }

        if (member is not IPropertySymbol property)
        {
            return (Of((IMethodSymbol)member, isExplicit: true).ToString(), []);
        }

        var parameters = string.Join(", ", property.Parameters.Select(parameter => Declare(parameter, withDefault: false)));
        var name = property.IsIndexer ? $"{property.ContainingType.ToSource()}.this[{parameters}]" : QualifiedName(member);
        string?[] accessors = [property.GetMethod is null ? null : "get", property.SetMethod is { } setter ? (setter.IsInitOnly ? "init" : "set") : null];
        return ($"{modifier}{property.Type.ToSource()} {name}", accessors.OfType<string>());
    }

    /// <summary>What two methods of one class must not share.</summary>
    public static string OverloadKey(IMethodSymbol method)
    {
        var parameters = method.Parameters.Select(parameter => (parameter.RefKind == RefKind.None ? "" : "&") + Erase(parameter.Type));
        return $"{method.Name}`{method.Arity}({string.Join(",", parameters)})";
    }

    private static bool WarnsCallers(AttributeData attribute) =>
        attribute.AttributeConstructor is not null
        && (attribute.AttributeClass.Is("System", "ObsoleteAttribute") || attribute.AttributeClass.Is("System.Diagnostics.CodeAnalysis", "ExperimentalAttribute"));

    private static string Erase(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol { TypeParameterKind: TypeParameterKind.Method } parameter => $"!!{parameter.Ordinal}",
        IArrayTypeSymbol array => $"{Erase(array.ElementType)}[{array.Rank}]",
        INamedTypeSymbol { IsGenericType: true } generic => $"{generic.OriginalDefinition}<{string.Join(",", generic.TypeArguments.Select(Erase))}>",
        IDynamicTypeSymbol => "object",
        _ => type.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString(),
    };

    private static string QualifiedName(ISymbol member) => $"{member.ContainingType.ToSource()}.{member.ToIdentifier()}";

    private static string Declare(IParameterSymbol parameter, bool withDefault)
    {
        var modifier = parameter.RefKind switch
        {
            RefKind.Ref => "ref ",
            RefKind.Out => "out ",
            RefKind.In => "in ",
            RefKind.RefReadOnlyParameter => "ref readonly ",
            _ => parameter.IsParams ? "params " : "",
        };

        // [Optional] can give a value to a parameter that comes before a required one, where "=" cannot.
        var later = ((parameter.ContainingSymbol as IMethodSymbol)?.Parameters ?? []).Skip(parameter.Ordinal);
        var hasDefault = withDefault && parameter.HasExplicitDefaultValue && later.All(other => other.HasExplicitDefaultValue || other.IsParams);

        return $"{modifier}{parameter.Type.ToSource()} {parameter.ToIdentifier()}{(hasDefault ? $" = {DefaultValues.Of(parameter)}" : "")}";
    }
}
