namespace Plait.Declarations;

/// <summary>A generated class whose field <c>Instance</c> reads or writes one type as JSON. Types and values are C# source text.</summary>
internal abstract record MapperModel(string Name, string Type)
{
    public const string Namespace = "Plait.Generated";
}

/// <summary>A mapper that the runtime has, such as that of a list, given those of its parts.</summary>
internal sealed record ComposedMapperModel(string Name, string Type, string Expression) : MapperModel(Name, Type);

/// <summary>The mapper of a model, which is generated member by member. It has only the directions that some call needs.</summary>
internal sealed record ObjectMapperModel(string Name, string Type, ObjectShapeModel Shape) : MapperModel(Name, Type)
{
    public ObjectReaderModel? Reader { get; init; }

    public ObjectWriterModel? Writer { get; init; }
}

/// <param name="Members">In the order in which they are written, and then the ignored ones.</param>
/// <param name="HasExtensions">Whether a member takes the names that no other has.</param>
/// <param name="NeedsWebNames">Whether other options would hide other members of a base class.</param>
/// <param name="Expectations">The types of which the generator may not have seen everything.</param>
internal sealed record ObjectShapeModel(
    EquatableArray<MemberShapeModel> Members,
    bool HasExtensions,
    bool NeedsWebNames,
    EquatableArray<(string Type, int Parts)> Expectations);

internal sealed record MemberShapeModel(string Name, string? JsonName, string? Ignore, bool IsReadOnly);

/// <param name="Creation">Makes the model of the parameters' locals.</param>
/// <param name="Members">Those that are read.</param>
/// <param name="Extensions">The member for all others.</param>
/// <param name="Accessors">The ways to what C# would not let it reach.</param>
internal sealed record ObjectReaderModel(
    string Creation,
    EquatableArray<MemberReaderModel> Members,
    ExtensionsModel? Extensions,
    EquatableArray<AccessorModel> Accessors);

/// <param name="Index">Its place in the shape.</param>
/// <param name="Local">A name for its value.</param>
/// <param name="Value">How that is read.</param>
internal sealed record MemberReaderModel(int Index, string Local, ValueMapping Value)
{
    public required bool IsRequired { get; init; }

    /// <summary>The value of a constructor's parameter that the document lacks. Null for a member that is set.</summary>
    public string? Default { get; init; }

    public Setter? Setter { get; init; }

    /// <summary>Whether setting it runs the user's code, which could tell in what order and how often that happens.</summary>
    public bool HasSetterLogic { get; init; }
}

internal sealed record ExtensionsModel(string Name, string Getter, Setter? Setter, string Creation, string Values);

internal sealed record ObjectWriterModel(
    EquatableArray<(int Index, string Getter, ValueMapping Value)> Members,
    ExtensionsModel? Extensions,
    EquatableArray<AccessorModel> Accessors);

/// <summary>The text on either side of a value that a member is set to.</summary>
internal sealed record Setter(string Before, string After = "");

/// <summary>A method that the runtime implements by its UnsafeAccessorAttribute. For a generic type, it is in a generic class.</summary>
internal sealed record AccessorModel(string Name, Generics Generics, string Target, string ReturnType, string Parameters);

/// <summary>How the values of a type are mapped.</summary>
/// <param name="Type">The type.</param>
/// <param name="Mapper">Its mapper.</param>
internal sealed record ValueMapping(string Type, string Mapper)
{
    /// <summary>Reads a value from <c>json</c> with no mapper, for the commonest types.</summary>
    public string? DirectRead { get; init; }

    /// <summary>Whether the output takes a member's value with no mapper.</summary>
    public bool IsWrittenDirectly { get; init; }

    public string Read => DirectRead ?? $"{Mapper}.Read(ref json)";
}
