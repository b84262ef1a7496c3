using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>What can be done with a value on its way into a request.</summary>
internal enum Shape
{
    /// <summary>It has a text form, or that can be known only at run time.</summary>
    Text,

    TextList,

    /// <summary>A dictionary of text, or of lists of text.</summary>
    Entries,

    /// <summary>Bytes, a stream or a file.</summary>
    Binary,

    BinaryList,

    /// <summary>Something with properties.</summary>
    Object,

    /// <summary>Something that only a serializer can write, such as a list of objects.</summary>
    Other,
}

internal static class TypeShapes
{
    /// <summary>A list can be its own element, so the walk needs an end.</summary>
    private const int MaxDepth = 3;

    public static Shape GetShape(this ITypeSymbol type) => ShapeOf(type, depth: 0);

    /// <summary>Whether the type says nothing of its values, so that any shape may come at run time.</summary>
    public static bool IsOpaque(this ITypeSymbol type) =>
        type.SpecialType == SpecialType.System_Object
        || type.TypeKind is TypeKind.Dynamic or TypeKind.Error
        || (type is ITypeParameterSymbol parameter && !parameter.ConstraintTypes.Any(HasTextForm) && type.ElementType() is null);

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

    public static ITypeSymbol? ElementType(this ITypeSymbol type) =>
        type.WithoutNullable().FindInterface("System.Collections.Generic", "IEnumerable", arity: 1)?.TypeArguments[0];

    public static (ITypeSymbol Key, ITypeSymbol Value)? EntryTypes(this ITypeSymbol type) =>
        type.ElementType() is INamedTypeSymbol pair && pair.Is("System.Collections.Generic", "KeyValuePair", arity: 2)
            ? (pair.TypeArguments[0], pair.TypeArguments[1])
            : null;

    public static ITypeSymbol? AsyncElementType(this ITypeSymbol type) =>
        type.FindInterface("System.Collections.Generic", "IAsyncEnumerable", arity: 1)?.TypeArguments[0];

    /// <summary>The public properties that can be read, a type's own before those that it inherits.</summary>
    public static IEnumerable<IPropertySymbol> DataMembers(this ITypeSymbol type)
    {
        var names = new HashSet<string>();

        foreach (var member in SelfAndBases(type.WithoutNullable()).SelectMany(owner => owner.GetMembers()))
        {
            if (member is IPropertySymbol { IsStatic: false, IsIndexer: false, Type.IsRefLikeType: false, GetMethod.DeclaredAccessibility: Accessibility.Public } property
                && names.Add(member.Name))
            {
                yield return property;
            }
        }
    }

    public static bool IsHttpContent(this ITypeSymbol type) => type.IsOrDerivesFrom("System.Net.Http", "HttpContent");

    /// <summary>Finds a stream or file inside a value, of which a serializer would write everything but the bytes.</summary>
    public static ITypeSymbol? FindUnserializable(this ITypeSymbol type, int depth = 0)
    {
        if (IsHttpContent(type) || IsFile(type))
        {
            return type;
        }

        var inner = (type.EntryTypes()?.Value ?? type.ElementType()) is { } item ? [item]
            : type.GetShape() == Shape.Object ? type.DataMembers().Where(property => property.Attribute("System.Text.Json.Serialization", "JsonIgnoreAttribute") is null).Select(property => property.Type)
            : [];

        return depth < MaxDepth ? inner.Select(part => part.FindUnserializable(depth + 1)).FirstOrDefault(found => found is not null) : null;
    }

    private static Shape ShapeOf(ITypeSymbol type, int depth)
    {
        type = type.WithoutNullable();

        if (IsBinary(type))
        {
            return Shape.Binary;
        }

        if (type is ITypeParameterSymbol && type.DataMembers().Any() && type.IsOpaque())
        {
            return Shape.Object;
        }

        if (type.HasTextForm() || type.IsOpaque() || (type is ITypeParameterSymbol && type.ElementType() is null))
        {
            return Shape.Text;
        }

        if (type.ElementType() is { } element)
        {
            return depth < MaxDepth ? ShapeOfSequence(type, element, depth + 1) : Shape.Other;
        }

        // The properties of a Task, a JsonElement or a Memory<T> are not its data.
        if (type.IsPlatformType() || type.TypeKind == TypeKind.Delegate || type.AsyncElementType() is not null || IsHttpContent(type))
        {
            return Shape.Other;
        }

        // A fixed wrapper around one value is an id, which other generators often give its text later. In any other
        // type, ToString is taken to be for debugging.
        return type.DataMembers().ToList() switch
        {
            [] => type.OverridesToString() || IsPartial(type) ? Shape.Text : Shape.Other,
            [var only] when (type.IsValueType || only.SetMethod is null or { IsInitOnly: true }) && type.OverridesToString() => Shape.Text,
            _ => Shape.Object,
        };
    }

    private static Shape ShapeOfSequence(ITypeSymbol type, ITypeSymbol element, int depth)
    {
        if (type.EntryTypes() is var (key, value))
        {
            var isText = ShapeOf(key, depth) == Shape.Text && ShapeOf(value, depth) is Shape.Text or Shape.TextList;
            return isText ? Shape.Entries : Shape.Other;
        }

        return ShapeOf(element, depth) switch
        {
            Shape.Text => Shape.TextList,
            Shape.Binary => Shape.BinaryList,
            _ => Shape.Other,
        };
    }

    private static bool IsBinary(ITypeSymbol type) =>
        type is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte }
        || (type.ArgumentOf("System", "ReadOnlyMemory") ?? type.ArgumentOf("System", "Memory") ?? type.ArgumentOf("System", "ArraySegment"))?.SpecialType == SpecialType.System_Byte
        || IsFile(type);

    private static bool IsFile(ITypeSymbol type) =>
        type.IsOrDerivesFrom("System.IO", "Stream") || type.Is("System.IO", "FileInfo") || type.Is("Plait", "FileRange") || type.Is("Plait", "FilePart");

    private static bool IsPartial(ITypeSymbol type) =>
        type.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static IEnumerable<ITypeSymbol> SelfAndBases(ITypeSymbol type)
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
