using Microsoft.CodeAnalysis;
using Plait.Declarations;
using static Plait.Analyzers.JsonLoss;
using static Plait.Analyzers.ModelAttributes;

namespace Plait.Analyzers;

/// <summary>Finds what a model asks of Newtonsoft.Json, and System.Text.Json does not do.</summary>
internal static class NewtonsoftLosses
{
    /// <summary>The members that only Newtonsoft sees.</summary>
    public static IEnumerable<JsonLoss> OfHiddenMembers(ITypeSymbol type) => type.GetMembers()
        .Where(member => member is IPropertySymbol or IFieldSymbol && member is { IsStatic: false, DeclaredAccessibility: not Accessibility.Public })
        .Where(member => Foreign(member, "JsonProperty") is not null && (Own(member, "JsonInclude") ?? Own(member, "JsonIgnore")) is null)
        .Select(member => Adding("JsonInclude", member, $"Newtonsoft's [JsonProperty] does not put {NameOf(member)} in the JSON"));

    public static JsonLoss? Of(ISymbol member, bool isWritten) => OfAttributes(member, isWritten) ?? OfOwner(member, isWritten) ?? (isWritten ? null : OfSetter(member));

    private static JsonLoss? OfAttributes(ISymbol member, bool isWritten)
    {
        var type = MemberPath.TypeOf(member).WithoutNullable();
        var hasConverter = Own(member, "JsonConverter") is not null;

        if (Foreign(member, "JsonIgnore") is not null && Own(member, "JsonPropertyName") is null)
        {
            return isWritten ? Adding("JsonIgnore", member, $"Newtonsoft's [JsonIgnore] does not keep {NameOf(member)} from being sent") : null;
        }

        if (JsonNames.NameIn(Foreign(member, "JsonProperty")) is { } name && Own(member, "JsonPropertyName") is null && !IsSameName(member.Name, name, isWritten))
        {
            var mayFollowPolicy = string.Concat(name.Where(char.IsLetterOrDigit)).Equals(member.Name, StringComparison.OrdinalIgnoreCase);
            return Adding($"JsonPropertyName({name.ToLiteral()})", member, $"Newtonsoft's [JsonProperty] does not rename {NameOf(member)}", mayFollowPolicy ? "PropertyNamingPolicy" : "");
        }

        if (Foreign(member, "JsonConverter") is not null && !hasConverter && (isWritten || type.TypeKind != TypeKind.Enum))
        {
            return new JsonLoss($"System.Text.Json does not use Newtonsoft's converter of {NameOf(member)}", "give it one of System.Text.Json", "Converters");
        }

        if (Foreign(member, "JsonExtensionData") is not null && Own(member, "JsonExtensionData") is null)
        {
            return Adding("JsonExtensionData", member, $"Newtonsoft's [JsonExtensionData] does not make {NameOf(member)} take other members");
        }

        return null;
    }

    /// <summary>What a [JsonObject] says of all members.</summary>
    private static JsonLoss? OfOwner(ISymbol member, bool isWritten)
    {
        if (Foreign(member.ContainingType, "JsonObject") is not { } owner || Own(member, "JsonPropertyName") is not null)
        {
            return null;
        }

        var isOptIn = owner.ConstructorArguments.Concat(owner.NamedArguments.Select(argument => argument.Value)).Any(value => value.EnumName() == "OptIn");
        var property = Foreign(member, "JsonProperty");

        if (isOptIn && property is null && member.Attribute("System.Runtime.Serialization", "DataMemberAttribute") is null)
        {
            return isWritten ? Adding("JsonIgnore", member, $"Newtonsoft's OptIn does not keep {NameOf(member)} from being sent") : null;
        }

        var splitsWords = owner.Value("NamingStrategyType") is ITypeSymbol { Name: "SnakeCaseNamingStrategy" or "KebabCaseNamingStrategy" };

        return splitsWords && JsonNames.NameIn(property) is null && CamelCase(member.Name).Any(char.IsUpper)
            ? new JsonLoss($"Newtonsoft's naming strategy does not rename {NameOf(member)}", "add [JsonPropertyName], or set a naming policy", "PropertyNamingPolicy")
            : null;
    }

    private static JsonLoss? OfSetter(ISymbol member)
    {
        var isUnset = member is IPropertySymbol { SetMethod.DeclaredAccessibility: not Accessibility.Public }
            && Foreign(member, "JsonProperty") is not null
            && Own(member, "JsonInclude") is null
            && !IsInConstructor(member);

        return isUnset ? Adding("JsonInclude", member, $"Newtonsoft's [JsonProperty] does not let {NameOf(member)} be set") : null;
    }

    /// <summary>The web defaults read a name in any case, and write it in camel case.</summary>
    private static bool IsSameName(string member, string name, bool isWritten) =>
        name.Equals(member, StringComparison.OrdinalIgnoreCase) && (!isWritten || name == CamelCase(member));

    private static string CamelCase(string name)
    {
        var capitals = name.TakeWhile(char.IsUpper).Count();
        var lowered = capitals > 1 && capitals < name.Length && char.IsLetter(name[capitals]) ? capitals - 1 : capitals;
        return name.Substring(0, lowered).ToLowerInvariant() + name.Substring(lowered);
    }
}
