namespace Plait.Declarations;

/// <summary>How a method gets from one page to the next. Members are C# expressions on <see cref="Page"/> or <see cref="Item"/>.</summary>
internal sealed record PagingModel
{
    public const string Page = "page";
    public const string Item = "item";

    public required string BodyType { get; init; }

    public required string ItemType { get; init; }

    /// <summary>Whether the method's pages are ApiResponses of the body.</summary>
    public required bool GivesResponses { get; init; }

    public required bool BodyMayBeNull { get; init; }

    public required string Items { get; init; }

    public required bool ItemsMayBeNull { get; init; }

    public required string? Next { get; init; }

    public required string? NextFromItem { get; init; }

    public required string? NextHeader { get; init; }

    public required string? HasMore { get; init; }

    public required string? Total { get; init; }

    public required string? TotalHeader { get; init; }

    public required string? TotalPages { get; init; }

    /// <summary>A member of PageCounting, for a token that counts up.</summary>
    public required string? Counts { get; init; }

    /// <summary>Null for a method that follows links.</summary>
    public required PageTokenModel? Token { get; init; }
}

/// <summary>Where a token goes.</summary>
/// <param name="Parameter">The name of the parameter that is, or holds, the token.</param>
/// <param name="Type">That parameter's type.</param>
/// <param name="First">The caller's token.</param>
/// <param name="Conversion">The member of a PageCursor that gives the token.</param>
/// <param name="Members">The way from the parameter to the token.</param>
internal sealed record PageTokenModel(string Parameter, string Type, string First, string Conversion, EquatableArray<TokenMember> Members)
{
    public bool IsJson { get; init; }

    /// <summary>The declared default, if that is 0 or 1.</summary>
    public string? CountsFrom { get; init; }
}

/// <param name="Name">The member's name.</param>
/// <param name="EmptyOwner">Makes an owner in place of null, if it can be null.</param>
/// <param name="HasWith">Whether its owner is copied by a <c>with</c> expression.</param>
internal sealed record TokenMember(string Name, string? EmptyOwner, bool HasWith);
