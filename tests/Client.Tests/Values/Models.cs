using System.Globalization;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;

namespace Plait.Tests.Values;

public enum Grant
{
    DeviceCode,

    [EnumMember(Value = "refresh")]
    RefreshToken,
}

/// <summary>It has two properties, and writes and parses its own text.</summary>
public readonly record struct OrderId(string Region, int Number)
{
    public static OrderId Parse(string text) => new(text[..2], int.Parse(text[3..], CultureInfo.InvariantCulture));

    public override string ToString() => FormattableString.Invariant($"{Region}-{Number:0000}");
}

public sealed record Sku(string Value)
{
    public override string ToString() => Value;
}

public sealed record Paging(int Page, [property: JsonPropertyName("per")] int Size, [property: JsonIgnore] string Secret = "hidden");

public sealed record Line(string Name, decimal Price);

public sealed record Basket(Paging Paging, Line[] Lines, string[] Tags, Dictionary<string, Line> Named);

public interface IRule
{
    int Limit { get; }
}

public abstract record Rule(int Limit) : IRule;

public sealed record ColourRule(int Limit, string Colour) : Rule(Limit);

public sealed record Policy(string Name, Rule Rule, Rule[] Others);
