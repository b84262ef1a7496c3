namespace Plait.Cli;

/// <summary>A type as a member, parameter or result has it.</summary>
internal abstract record ApiType
{
    public bool IsNullable { get; init; }

    public ApiType NotNull => this with { IsNullable = false };

    /// <summary>The class that this type is, if it is one of the import's.</summary>
    public Declaration? Declared => (this as NamedType)?.Declaration;

    /// <summary>The type of a collection's items, at whatever depth, or else this type.</summary>
    public ApiType Innermost => (this as CollectionType)?.Item.Innermost ?? this;

    /// <summary>Whether a route, query or header has it as one text.</summary>
    public bool IsText => (this is ScalarType && !Is(ScalarType.Json)) || Declared is EnumDeclaration;

    public ApiType OrNull(bool isNullable = true) => isNullable ? this with { IsNullable = true } : this;

    public bool Is(ApiType other) => NotNull == other.NotNull;
}

/// <summary>A type of the platform or of Plait.</summary>
internal sealed record ScalarType(string Name) : ApiType
{
    public static readonly ScalarType String = new("string");
    public static readonly ScalarType Boolean = new("bool");
    public static readonly ScalarType Int32 = new("int");
    public static readonly ScalarType Int64 = new("long");
    public static readonly ScalarType Double = new("double");
    public static readonly ScalarType Bytes = new("byte[]");
    public static readonly ScalarType Json = new("JsonElement");
    public static readonly ScalarType Stream = new("Stream");
    public static readonly ScalarType File = new("FilePart");

    public bool IsInteger => Name is "int" or "long" or "ulong";
}

internal abstract record CollectionType(ApiType Item) : ApiType;

internal sealed record ListType(ApiType Item) : CollectionType(Item);

/// <summary>A dictionary with strings for keys.</summary>
internal sealed record MapType(ApiType Item) : CollectionType(Item);

internal sealed record NamedType(Declaration Declaration) : ApiType;

/// <summary>A generic type that only a method has, such as <c>IEnumerable</c> or <c>SseItem</c>.</summary>
internal sealed record WrappedType(string Name, ApiType Argument) : ApiType;
