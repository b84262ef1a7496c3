using System.Text.Json.Serialization;

namespace Plait.Tests.Zoo;

[JsonDerivedType(typeof(Circle), "circle")]
[JsonDerivedType(typeof(Square), 4)]
[JsonDerivedType(typeof(Group), "group")]
public abstract record Shape
{
    public string? Colour { get; init; }
}

public sealed record Circle(double Radius) : Shape;

public sealed record Square : Shape
{
    public int Side { get; set; }
}

public sealed record Group(List<Shape?>? Parts) : Shape;

[JsonPolymorphic(
    TypeDiscriminatorPropertyName = "type",
    IgnoreUnrecognizedTypeDiscriminators = true,
    UnknownDerivedTypeHandling = JsonUnknownDerivedTypeHandling.FallBackToNearestAncestor)]
[JsonDerivedType(typeof(Message), "message")]
[JsonDerivedType(typeof(Text), "text")]
public class Message
{
    public int Id { get; set; }
}

public class Text : Message
{
    public string? Body { get; set; }

    [JsonExtensionData]
    public Dictionary<string, object>? Rest { get; set; }
}

public sealed class RichText : Text
{
    public bool IsBold { get; set; }
}

public sealed class Ping : Message;

[JsonPolymorphic(TypeDiscriminatorPropertyName = "op")]
[JsonDerivedType(typeof(Move), "move")]
[JsonDerivedType(typeof(Halt), "halt")]
public interface ICommand;

public readonly record struct Move(int Steps) : ICommand;

public sealed record Halt : ICommand;

public sealed record Unlisted : ICommand;

[JsonDerivedType(typeof(Detailed))]
public record Summary(int Id);

public sealed record Detailed(int Id, string Detail) : Summary(Id);
