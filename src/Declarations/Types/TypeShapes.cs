using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>What a type is. The runtime's <c>ValueKind</c> has the same kinds, and docs/calls.md the table of both.</summary>
internal enum Shape
{
    /// <summary>One value, with a text of its own.</summary>
    Text,

    /// <summary>The type says nothing of its values, so any shape may come at run time.</summary>
    Unknown,

    Bytes,

    /// <summary>A stream or a file.</summary>
    File,

    /// <summary>An HttpContent.</summary>
    Content,

    List,
    Map,

    /// <summary>Something with properties.</summary>
    Object,

    /// <summary>A JsonElement, JsonNode, JsonDocument or OpenValue, or Newtonsoft's like of them.</summary>
    Json,

    /// <summary>Something that at most a serializer can write, such as a tuple.</summary>
    Other,
}

/// <summary>The one decision of what a type is. <see cref="Places"/> says where each kind can go.</summary>
internal static class TypeShapes
{
    public static Shape GetShape(this ITypeSymbol type)
    {
        type = type.WithoutNullable();
        var shape = ShapeByStructure(type);
        return shape is Shape.List or Shape.Map or Shape.Object or Shape.Other && type.OverridesToString() && type.ParsesText() ? Shape.Text : shape;
    }

    /// <summary>Whether the type is one value only because it writes and parses its own text.</summary>
    public static bool IsTextByParsing(this ITypeSymbol type) => type.GetShape() == Shape.Text && ShapeByStructure(type.WithoutNullable()) != Shape.Text;

    /// <summary>Whether a value may have more properties than its type shows.</summary>
    public static bool IsAbstractModel(this ITypeSymbol type) => type is ITypeParameterSymbol || (type.IsAbstract && !type.IsPlatformType());

    /// <summary>The type of a list's items, or of a map's values.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol type) => type.GetShape() switch
    {
        Shape.List => type.ElementType(),
        Shape.Map => type.EntryTypes()!.Value.Value,
        _ => null,
    };

    public static ITypeSymbol? ElementType(this ITypeSymbol type) =>
        type.WithoutNullable().FindInterface("System.Collections.Generic", "IEnumerable", arity: 1)?.TypeArguments[0];

    public static (ITypeSymbol Key, ITypeSymbol Value)? EntryTypes(this ITypeSymbol type) =>
        type.ElementType() is INamedTypeSymbol pair && pair.Is("System.Collections.Generic", "KeyValuePair", arity: 2)
            ? (pair.TypeArguments[0], pair.TypeArguments[1])
            : null;

    public static ITypeSymbol? AsyncElementType(this ITypeSymbol type) =>
        type.FindInterface("System.Collections.Generic", "IAsyncEnumerable", arity: 1)?.TypeArguments[0];

    /// <summary>The file of a library that the runtime does not reference, if the type is one.</summary>
    public static ForeignFile? AsForeignFile(this ITypeSymbol type) =>
        type.FindInterface("Microsoft.AspNetCore.Http", "IFormFile") is not null ? ForeignFile.FormFile
        : type.FindInterface("Microsoft.AspNetCore.Components.Forms", "IBrowserFile") is not null ? ForeignFile.BrowserFile
        : null;

    private static Shape ShapeByStructure(ITypeSymbol type) => type switch
    {
        _ when type.HasTextForm() => Shape.Text,
        _ when IsBytes(type) => Shape.Bytes,
        _ when IsFile(type) => Shape.File,
        _ when type.IsOrDerivesFrom("System.Net.Http", "HttpContent") => Shape.Content,
        _ when IsJson(type) => Shape.Json,
        _ when type.ElementType() is not null => type.EntryTypes() is null ? Shape.List : Shape.Map,
        { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic or TypeKind.Error } => Shape.Unknown,
        ITypeParameterSymbol => type.DataMembers().Any() ? Shape.Object : Shape.Unknown,

        // The properties of a Task or a Memory<T> are not its data.
        _ when type.IsPlatformType() || type.TypeKind == TypeKind.Delegate || type.AsyncElementType() is not null => Shape.Other,
        _ => ShapeByMembers(type),
    };

    /// <summary>
    /// A fixed wrapper around one value is an id, which other generators often give its text later. In any other type,
    /// ToString alone is taken to be for debugging.
    /// </summary>
    private static Shape ShapeByMembers(ITypeSymbol type) => type.DataMembers().Take(2).ToList() switch
    {
        [] when type.OverridesToString() || IsPartial(type) => Shape.Text,
        [] => type.IsAbstract ? Shape.Object : Shape.Other,
        [var only] when (type.IsValueType || only.SetMethod is null or { IsInitOnly: true }) && type.OverridesToString() => Shape.Text,
        _ => Shape.Object,
    };

    private static bool IsBytes(ITypeSymbol type) =>
        type is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte }
        || (type.ArgumentOf("System", "ReadOnlyMemory") ?? type.ArgumentOf("System", "Memory") ?? type.ArgumentOf("System", "ArraySegment"))?.SpecialType == SpecialType.System_Byte;

    private static bool IsFile(ITypeSymbol type) =>
        type.IsOrDerivesFrom("System.IO", "Stream")
        || type.Is("System.IO", "FileInfo")
        || type.Is("Plait", "FileRange")
        || type.Is("Plait", "FilePart")
        || type.AsForeignFile() is not null;

    private static bool IsJson(ITypeSymbol type) =>
        type.Is("System.Text.Json", "JsonElement")
        || type.IsOrDerivesFrom("Plait", "OpenValue")
        || type.Is("System.Text.Json", "JsonDocument")
        || type.IsOrDerivesFrom("System.Text.Json.Nodes", "JsonNode")
        || type.IsOrDerivesFrom(JsonNames.NewtonsoftLinq, "JToken");

    private static bool IsPartial(ITypeSymbol type) =>
        type.DeclaringSyntaxReferences.Any(reference =>
            reference.GetSyntax() is TypeDeclarationSyntax declaration && declaration.Modifiers.Any(SyntaxKind.PartialKeyword));
}
