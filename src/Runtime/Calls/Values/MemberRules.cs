using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Serialization;
using System.Text.Json.Serialization;
using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>What a property's attributes say about writing it: at run time, what the generator's <c>ArgumentPath</c> is at build time.</summary>
internal sealed class MemberRules
{
    private static readonly ConditionalWeakTable<MemberInfo, MemberRules> Known = [];

    private readonly List<CustomAttributeData> _attributes;

    private MemberRules(MemberInfo member)
    {
        _attributes = [.. AttributesOf(member)];

        var query = Find("Plait.QueryAttribute");
        var jsonName = TextOf(Find(typeof(JsonPropertyNameAttribute).FullName!));
        var foreignName = Find("Newtonsoft.Json.JsonPropertyAttribute");
        var ignore = Find(typeof(JsonIgnoreAttribute).FullName!);

        OwnName = TextOf(Find("Plait.AliasAsAttribute")) ?? TextOf(query);
        Name = OwnName ?? jsonName ?? TextOf(foreignName) ?? Named(foreignName, "PropertyName") as string ?? member.Name;
        Format = Named(query, nameof(Format)) as string;
        IsSentAsJson = Named(query, "AsJson") is true;
        Delimiter = Named(query, nameof(Delimiter)) as string;
        Nesting = (KeyNesting?)(Named(query, nameof(Nesting)) as int?);
        CollectionFormat = (CollectionFormat?)((Named(query, nameof(CollectionFormat)) ?? FirstOf(query)) as int?);

        var isMarked = OwnName is not null || query is not null;

        IsHidden = Find(typeof(IgnoreDataMemberAttribute).FullName!) is not null
            || Find(typeof(ObsoleteAttribute).FullName!)?.ConstructorArguments is [_, { Value: true }]
            || (Find("Newtonsoft.Json.JsonIgnoreAttribute") is not null && !isMarked && jsonName is null);

        IsIgnored = IsHidden || (ignore is not null && !isMarked && Named(ignore, "Condition") is null or (int)JsonIgnoreCondition.Always or (int)JsonIgnoreCondition.WhenWriting);
    }

    /// <summary>The name that one of Plait's own attributes gives.</summary>
    public string? OwnName { get; }

    public string Name { get; }

    /// <summary>Left out by an attribute that System.Text.Json does not know.</summary>
    public bool IsHidden { get; }

    public bool IsIgnored { get; }

    public bool IsSentAsJson { get; }

    public string? Format { get; }

    private string? Delimiter { get; }

    private KeyNesting? Nesting { get; }

    private CollectionFormat? CollectionFormat { get; }

    public static MemberRules Of(MemberInfo member) => Known.GetValue(member, static member => new MemberRules(member));

    public PairStyle ApplyTo(PairStyle outer) => new()
    {
        Format = Format,
        Delimiter = Delimiter ?? outer.Delimiter,
        Nesting = Nesting ?? outer.Nesting,
        CollectionFormat = CollectionFormat ?? outer.CollectionFormat,
    };

    /// <summary>With those of the properties that it overrides, and of a record's positional parameter.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "What has been trimmed had nothing that a caller named.")]
    private static IEnumerable<CustomAttributeData> AttributesOf(MemberInfo member)
    {
        const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        var attributes = new List<CustomAttributeData>(member.GetCustomAttributesData());
        var first = (member as PropertyInfo)?.GetMethod?.GetBaseDefinition().DeclaringType ?? member.DeclaringType;

        for (var owner = member.DeclaringType; owner != first && owner?.BaseType is { } baseType; owner = baseType)
        {
            attributes.AddRange(baseType.GetProperties(Declared).Where(other => other.Name == member.Name).SelectMany(other => other.GetCustomAttributesData()));
        }

        var parameters = member.DeclaringType!.GetConstructors(Declared).SelectMany(constructor => constructor.GetParameters());
        return attributes.Concat(parameters.Where(parameter => parameter.Name == member.Name).SelectMany(parameter => parameter.GetCustomAttributesData()));
    }

    private static object? FirstOf(CustomAttributeData? attribute) => attribute?.ConstructorArguments is [var first, ..] ? first.Value : null;

    private static string? TextOf(CustomAttributeData? attribute) => FirstOf(attribute) as string;

    private static object? Named(CustomAttributeData? attribute, string name) =>
        attribute?.NamedArguments.Where(argument => argument.MemberName == name).Select(argument => argument.TypedValue.Value).FirstOrDefault();

    private CustomAttributeData? Find(string fullName) => _attributes.Find(attribute => attribute.AttributeType.FullName == fullName);
}
