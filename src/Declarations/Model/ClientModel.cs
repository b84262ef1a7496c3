namespace Plait.Declarations;

/// <summary>
/// Everything that one generated file depends on. It holds no symbol and no location, so an edit elsewhere leaves it
/// equal. Names and types are C# source text.
/// </summary>
internal sealed record ClientModel
{
    public required string HintName { get; init; }

    public required string? Namespace { get; init; }

    /// <summary>Only for types that another generator declares, whose full names cannot be known.</summary>
    public required EquatableArray<string> Usings { get; init; }

    /// <summary>The declarations of the types around the class, the outermost first.</summary>
    public required EquatableArray<string> Containers { get; init; }

    public required string Accessibility { get; init; }

    public required string Name { get; init; }

    public required Generics Generics { get; init; }

    public required string Interface { get; init; }

    /// <summary>The interface and the class as <c>typeof</c> takes them, unless they are private.</summary>
    public required (string Api, string Client)? Registration { get; init; }

    public required JsonContextModel? JsonContext { get; init; }

    public required bool IsRefitCompatible { get; init; }

    public required EquatableArray<MemberModel> Members { get; init; }
}

/// <param name="Parameters">Such as <c>&lt;T, TKey&gt;</c>, or empty.</param>
/// <param name="Constraints">The <c>where</c> clauses.</param>
internal sealed record Generics(string Parameters, EquatableArray<string> Constraints);

internal sealed record JsonContextModel(string Type, bool HasOptions);

internal abstract record MemberModel;

/// <summary>IDisposable.Dispose or IAsyncDisposable.DisposeAsync.</summary>
internal sealed record DisposeModel(bool IsAsync) : MemberModel;

internal sealed record MethodModel(Signature Signature, CallModel Call) : MemberModel
{
    /// <summary>The generated mappers of the types that it reads as JSON.</summary>
    public required EquatableArray<string> Readers { get; init; }

    /// <summary>Those of the types that it writes.</summary>
    public required EquatableArray<string> Writers { get; init; }
}

/// <summary>A member that has a diagnostic. It is stubbed, so that the compiler adds no errors of its own.</summary>
/// <param name="Declaration">Everything before the body.</param>
/// <param name="Accessors">Those of a property or event; none for a method.</param>
/// <param name="Reason">The diagnostic's id and message.</param>
internal sealed record RejectedMemberModel(string Declaration, EquatableArray<string> Accessors, string Reason) : MemberModel;

/// <param name="Head">Modifiers, return type and name.</param>
/// <param name="Generics">The method's own type parameters.</param>
/// <param name="Parameters">Each parameter's whole declaration.</param>
/// <param name="ParameterNames">What a local must not be called.</param>
internal sealed record Signature(string Head, Generics Generics, EquatableArray<string> Parameters, EquatableArray<string> ParameterNames)
{
    /// <summary>Those that warn a caller, who may call through the class.</summary>
    public EquatableArray<string> Attributes { get; init; } = EquatableArray<string>.Empty;

    public override string ToString() =>
        string.Join(" ", Generics.Constraints.Prepend($"{Head}{Generics.Parameters}({string.Join(", ", Parameters)})"));
}
