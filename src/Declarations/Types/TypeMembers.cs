using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>What a type's members say of it.</summary>
internal static class TypeMembers
{
    /// <summary>Whether formatting gives something that the type's author meant as its text.</summary>
    public static bool HasTextForm(this ITypeSymbol type)
    {
        type = type.WithoutNullable();

        return type.SpecialType is SpecialType.System_String or SpecialType.System_Boolean or SpecialType.System_Char
            || type.TypeKind == TypeKind.Enum
            || type.FindInterface("System", "IFormattable") is not null
            || type.FindInterface("System", "IUtf8SpanFormattable") is not null
            || type.Is("System", "Uri")
            || type.Is("System.Globalization", "CultureInfo");
    }

    public static bool OverridesToString(this ITypeSymbol type)
    {
        // That of a generic type such as Memory<T> or KeyValuePair<K, V> is for debugging.
        if (type.WithoutNullable() is INamedTypeSymbol { IsGenericType: true } generic && generic.IsPlatformType())
        {
            return false;
        }

        for (var current = type.WithoutNullable(); current is { SpecialType: SpecialType.None }; current = current.BaseType)
        {
            if (current.GetMembers(nameof(ToString)).FirstOrDefault(member => member.IsOverride) is { } method)
            {
                // The one that the compiler writes for a record is a dump for debugging.
                return !method.IsImplicitlyDeclared && method.Attribute("System.Runtime.CompilerServices", "CompilerGeneratedAttribute") is null;
            }
        }

        return false;
    }

    /// <summary>Whether the type can be made from text, as ASP.NET Core needs to bind it from one value.</summary>
    public static bool ParsesText(this ITypeSymbol type) =>
        type.FindInterface("System", "IParsable", arity: 1) is not null
        || type.SelfAndBases().SelectMany(owner => owner.GetMembers("Parse").Concat(owner.GetMembers("TryParse"))).Any(member =>
            member is IMethodSymbol { IsStatic: true, DeclaredAccessibility: Accessibility.Public, Parameters: [var first, ..] }
            && (first.Type.SpecialType == SpecialType.System_String || first.Type.ArgumentOf("System", "ReadOnlySpan")?.SpecialType == SpecialType.System_Char));

    /// <summary>The public properties that can be read, a type's own before those that it inherits.</summary>
    public static IEnumerable<IPropertySymbol> DataMembers(this ITypeSymbol type)
    {
        var names = new HashSet<string>();

        foreach (var member in type.WithoutNullable().SelfAndBases().SelectMany(owner => owner.GetMembers()))
        {
            if (member is IPropertySymbol { IsStatic: false, IsIndexer: false, Type.IsRefLikeType: false, GetMethod.DeclaredAccessibility: Accessibility.Public } property
                && names.Add(member.Name))
            {
                yield return property;
            }
        }
    }

    /// <summary>The public fields that hold data, which nothing sends unless it is told to. Beside properties, a read-only one is taken for a helper.</summary>
    public static IEnumerable<IFieldSymbol> DataFields(this ITypeSymbol type) => type.PublicFields().Where(field => !field.IsReadOnly || !type.DataMembers().Any());

    public static IEnumerable<IFieldSymbol> PublicFields(this ITypeSymbol type) => type.WithoutNullable().SelfAndBases()
        .SelectMany(owner => owner.GetMembers())
        .OfType<IFieldSymbol>()
        .Where(field => field is { IsStatic: false, DeclaredAccessibility: Accessibility.Public });

    /// <summary>Whether an object is more likely one value: an id, or a class that stands in for an enum.</summary>
    public static bool LooksLikeOneValue(this ITypeSymbol type)
    {
        if (type.WithoutNullable() is not INamedTypeSymbol named)
        {
            return false;
        }

        var members = named.DataMembers().ToList();
        var isNamedAsId = named.Name.EndsWith("Id", StringComparison.Ordinal) && !named.Name.Contains("By") && !named.Name.Contains("With");

        var instances = named.GetMembers().Count(member =>
            member is { IsStatic: true, DeclaredAccessibility: Accessibility.Public }
            && SymbolEqualityComparer.Default.Equals((member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type, named));

        var isClosed = named.IsReferenceType && named.InstanceConstructors.All(constructor => constructor.DeclaredAccessibility != Accessibility.Public);

        return members is [{ Name: "Value" } value] && value.Type.GetShape() == Shape.Text
            || (isNamedAsId && (members.Count == 1 || named.OverridesToString()))
            || (HasConverter(named) && ((members is [var only] && only.Type.GetShape() == Shape.Text) || named.OverridesToString()))
            || (instances >= 2 && (isClosed || members is [{ Name: "Name" or "Code" }]));
    }

    private static bool HasConverter(INamedTypeSymbol type) =>
        type.Attribute(JsonNames.Serialization, "JsonConverterAttribute") is not null
        || (type.Attribute("System.ComponentModel", "TypeConverterAttribute")?.Value(0) is ITypeSymbol converter && !converter.IsPlatformType());

    private static IEnumerable<ITypeSymbol> SelfAndBases(this ITypeSymbol type)
    {
        if (type is ITypeParameterSymbol parameter)
        {
            return parameter.ConstraintTypes.Where(constraint => constraint is not ITypeParameterSymbol).SelectMany(SelfAndBases);
        }

        if (type.TypeKind == TypeKind.Interface)
        {
            return type.AllInterfaces.Prepend(type);
        }

        return type.BaseType is { } baseType ? SelfAndBases(baseType).Prepend(type) : [type];
    }
}
