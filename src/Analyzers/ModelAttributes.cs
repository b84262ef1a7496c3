using Microsoft.CodeAnalysis;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Finds the attributes of either JSON library on a model or its members.</summary>
internal static class ModelAttributes
{
    public static string NameOf(ISymbol member) => $"{member.ContainingType.Name}.{member.Name}";

    public static bool IsInConstructor(ISymbol member) => member.ContainingType.InstanceConstructors
        .SelectMany(constructor => constructor.Parameters)
        .Any(parameter => parameter.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A library's converter is often an attribute that derives from the platform's.</summary>
    public static AttributeData? Own(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsOrDerivesFrom(JsonNames.Serialization, name + "Attribute"));

    /// <summary>Newtonsoft also reads the attributes of a record's positional parameter.</summary>
    public static AttributeData? Foreign(ISymbol symbol, string name) =>
        symbol.Attribute(JsonNames.Newtonsoft, name + "Attribute") ?? symbol.PositionalAttribute(JsonNames.Newtonsoft, name + "Attribute");
}
