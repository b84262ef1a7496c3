using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Plait.Declarations;

namespace Plait.Analyzers;

/// <summary>Something of a model that System.Text.Json empties or garbles without a word.</summary>
/// <param name="Problem">What happens.</param>
/// <param name="Remedy">What to do.</param>
/// <param name="MendedBy">An option with which it may be right after all, or empty.</param>
internal sealed record JsonLoss(string Problem, string Remedy, string MendedBy = "")
{
    public Fix? Fix { get; init; }

    public Location? Target { get; init; }
}

/// <summary>Finds the <see cref="JsonLoss"/>es of a model, and of all that is inside it.</summary>
internal sealed class JsonLosses
{
    /// <summary>A generic type can nest itself with ever new arguments, which no check for cycles sees.</summary>
    private const int MaxTypes = 2000;

    private readonly ConcurrentDictionary<ITypeSymbol, Reading> _asWritten = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<ITypeSymbol, Reading> _asRead = new(SymbolEqualityComparer.Default);

    public IEnumerable<JsonLoss> Of(ITypeSymbol root, bool isWritten)
    {
        var seen = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default) { root };
        var pending = new Queue<ITypeSymbol>([root]);

        while (pending.Count > 0 && seen.Count < MaxTypes)
        {
            var reading = (isWritten ? _asWritten : _asRead).GetOrAdd(pending.Dequeue(), type => Read(type.WithoutNullable(), isWritten));

            foreach (var loss in reading.Losses)
            {
                yield return loss;
            }

            foreach (var inner in reading.Inside.Where(seen.Add))
            {
                pending.Enqueue(inner);
            }
        }
    }

    private static Reading Read(ITypeSymbol type, bool isWritten)
    {
        var name = type.WithNullableAnnotation(NullableAnnotation.None).ToShortName();

        return type switch
        {
            _ when Own(type, "JsonConverter") is not null => new([], []),
            _ when type.ContainingNamespace?.ToDisplayString() == JsonNames.NewtonsoftLinq =>
                Lost($"System.Text.Json does not know Newtonsoft's {name}", "use JsonNode or JsonElement", "Converters"),
            { IsTupleType: true } => Lost($"The tuple {name} is always {{}} in JSON", "use a record", "IncludeFields"),
            _ when type.GetShape() is Shape.File or Shape.Content =>
                Lost($"JSON has no content for the file {name}", "make it a part of a [Multipart] method, as [FormObject] does", "Converters"),

            // An enum is read from its name anyway.
            _ when Foreign(type, "JsonConverter") is not null && (isWritten || type.TypeKind != TypeKind.Enum) =>
                Lost($"System.Text.Json does not use Newtonsoft's converter of {name}", "give it one of System.Text.Json", "Converters"),
            _ when type.ItemType() is { } item => new([], [item]),
            { TypeKind: TypeKind.Class or TypeKind.Struct or TypeKind.Interface, SpecialType: SpecialType.None } => ReadMembers(type, isWritten),
            _ => new([], []),
        };

        static Reading Lost(string problem, string remedy, string mendedBy) => new([new JsonLoss(problem, remedy, mendedBy)], []);
    }

    private static Reading ReadMembers(ITypeSymbol type, bool isWritten)
    {
        var fields = type.DataFields().Where(field => Own(field, "JsonIgnore") is null && Foreign(field, "JsonIgnore") is null).ToList();
        var properties = type.IsPlatformType() ? [] : type.DataMembers().Where(property => !IsIgnored(property)).ToList();
        var members = properties.Concat<ISymbol>(fields.Where(field => Own(field, "JsonInclude") is not null)).ToList();

        var losses = fields
            .Where(field => Own(field, "JsonInclude") is null)
            .Select(field => Adding("JsonInclude", field, $"The field {NameOf(field)} is not in the JSON", "IncludeFields"))
            .Concat(members.Select(member => Check(member, isWritten)).OfType<JsonLoss>());

        var inside = members
            .Where(member => Own(member, "JsonConverter") is null && Foreign(member, "JsonIgnore") is null)
            .Select(TypeOf)
            .Concat(type.GetAttributes().Where(attribute => attribute.AttributeClass.Is(JsonNames.Serialization, "JsonDerivedTypeAttribute")).Select(attribute => attribute.Value(0)).OfType<ITypeSymbol>());

        return new([.. losses], [.. inside]);
    }

    private static JsonLoss? Check(ISymbol member, bool isWritten)
    {
        var type = TypeOf(member).WithoutNullable();
        var hasConverter = Own(member, "JsonConverter") is not null;

        if (Foreign(member, "JsonIgnore") is not null && Own(member, "JsonPropertyName") is null)
        {
            return isWritten ? Adding("JsonIgnore", member, $"Newtonsoft's [JsonIgnore] does not keep {NameOf(member)} from being sent") : null;
        }

        if (Foreign(member, "JsonProperty") is { } rename && (rename.Value(0) ?? rename.Value("PropertyName")) is string name && Own(member, "JsonPropertyName") is null && !IsSameName(member.Name, name, isWritten))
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

        var declared = type.ItemType() ?? type;
        var isOpenBase = declared is { TypeKind: TypeKind.Class or TypeKind.Interface, IsAbstract: true } && !declared.IsPlatformType() && declared.GetShape() == Shape.Object;

        return isWritten && isOpenBase && !hasConverter && Own(declared, "JsonDerivedType") is null && Own(declared, "JsonConverter") is null
            ? new JsonLoss($"{NameOf(member)} is written without what subclasses add to {declared.Name}", $"list those on {declared.Name} with [JsonDerivedType]", JsonSettings.OwnMetadata)
            : null;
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

    private static JsonLoss Adding(string attribute, ISymbol member, string problem, string mendedBy = "")
    {
        var syntax = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();
        var remedy = $"System.Text.Json's [{attribute}]";

        return new JsonLoss(problem, syntax is null ? "use a type with properties of your own" : $"add {remedy}", mendedBy)
        {
            Fix = syntax is null ? null : new Fix(FixKind.AddAttribute, $"Add {remedy}", $"global::{JsonNames.Serialization}.{attribute}"),
            Target = (syntax is VariableDeclaratorSyntax { Parent.Parent: { } field } ? field : syntax)?.GetLocation(),
        };
    }

    private static bool IsIgnored(IPropertySymbol property) => Own(property, "JsonIgnore") is { } ignore && ignore.Value("Condition") is null or 1;

    private static string NameOf(ISymbol member) => $"{member.ContainingType.Name}.{member.Name}";

    private static ITypeSymbol TypeOf(ISymbol member) => (member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type;

    /// <summary>A library's converter is often an attribute that derives from the platform's.</summary>
    private static AttributeData? Own(ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsOrDerivesFrom(JsonNames.Serialization, name + "Attribute"));

    /// <summary>Newtonsoft also reads the attributes of a record's positional parameter.</summary>
    private static AttributeData? Foreign(ISymbol symbol, string name) =>
        symbol.Attribute(JsonNames.Newtonsoft, name + "Attribute") ?? symbol.PositionalAttribute(JsonNames.Newtonsoft, name + "Attribute");

    private sealed record Reading(JsonLoss[] Losses, ITypeSymbol[] Inside);
}
