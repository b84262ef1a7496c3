using System.Collections.Immutable;

namespace Plait.Declarations;

internal enum FixKind
{
    /// <summary>Puts the text in place of a string literal, or of a stretch of one.</summary>
    ReplaceText,

    /// <summary>Puts the text, which is a type, in place of a type.</summary>
    ReplaceType,

    /// <summary>Removes an attribute, or an item of its arguments.</summary>
    Remove,

    AddApiClient,

    AddCancellationToken,

    /// <summary>Adds the text, which is an attribute, to a parameter, property or field.</summary>
    AddAttribute,

    /// <summary>Adds the text, which is a member, to a type.</summary>
    AddMember,

    /// <summary>Adds the text, which is a type, to the JSON context at the diagnostic's additional location.</summary>
    AddJsonSerializable,
}

/// <summary>A mechanical remedy. Whoever finds a fault knows it best, and hands it to the code fix in the diagnostic.</summary>
internal sealed record Fix(FixKind Kind, string Title, string Text = "")
{
    public static Fix? From(ImmutableDictionary<string, string?> properties) =>
        properties.TryGetValue(nameof(Kind), out var name) && Enum.TryParse(name, out FixKind kind)
            ? new Fix(kind, properties[nameof(Title)]!, properties[nameof(Text)]!)
            : null;

    public static Fix Remove(string what) => new(FixKind.Remove, $"Remove {what}");

    public static Fix Write(string text) => new(FixKind.ReplaceText, text.Length == 0 ? "Remove it" : $"Write '{text}'", text);

    public ImmutableDictionary<string, string?> ToProperties() =>
        ImmutableDictionary<string, string?>.Empty.Add(nameof(Kind), Kind.ToString()).Add(nameof(Title), Title).Add(nameof(Text), Text);
}
