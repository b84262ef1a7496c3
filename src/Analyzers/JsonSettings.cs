using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Analyzers;

/// <summary>The options that a program sets anywhere. Judged by syntax alone, which is quick and errs toward silence.</summary>
internal sealed class JsonSettings
{
    /// <summary>Stands for JSON options that have a resolver, or that come from elsewhere and so may.</summary>
    public const string OwnMetadata = "own metadata";

    /// <summary>Stands for options that have converters, or that another project may give some.</summary>
    public const string PossibleConverters = "possible converters";

    private const string CreatesClient = "creates a client";
    private const string Unfollowed = "unfollowed ";
    private const string CreatesOptions = "creates options";
    private const string NamesResolver = "names a resolver";
    private const string AddsConverter = "adds a converter";

    private readonly HashSet<string> _found;

    public JsonSettings(Compilation compilation)
    {
        _found = [.. compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes()).SelectMany(FindIn)];

        if (Has("Json") && (Has(NamesResolver) || !Has(CreatesOptions)))
        {
            _found.Add(OwnMetadata);
        }

        if (Has("Converters") || Has(OwnMetadata) || !Has(CreatesClient))
        {
            _found.Add(PossibleConverters);
        }
    }

    /// <summary>Whether a client's options have a converter that generated JSON does not follow.</summary>
    public bool HasOwnConverters => Has("Json") && Has(AddsConverter);

    /// <summary>The name of an option that leaves all of a client's JSON to the serializer.</summary>
    public string? UnfollowedOption =>
        Has("Json") ? _found.Where(name => name.StartsWith(Unfollowed, StringComparison.Ordinal)).Min()?.Substring(Unfollowed.Length) : null;

    public bool Has(string setting) => _found.Contains(setting);

    private static IEnumerable<string> FindIn(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Left: MemberAccessExpressionSyntax option } when IsOfServer(option) => [],
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Expression: MemberAccessExpressionSyntax option } } when IsOfServer(option) => [],
        AssignmentExpressionSyntax { Left: IdentifierNameSyntax name, Parent: InitializerExpressionSyntax } assignment => name.Identifier.ValueText switch
        {
            "Json" when assignment.Right is LiteralExpressionSyntax => [],
            "Json" when assignment.Right is BaseObjectCreationExpressionSyntax => ["Json", CreatesOptions],
            "Converters" when CreatesOwnConverter(assignment.Right) => [AddsConverter],
            var setting when !IsFollowed(setting, assignment.Right) => [setting, Unfollowed + setting],
            var setting => [setting],
        },
        AssignmentExpressionSyntax { Left: MemberAccessExpressionSyntax { Name.Identifier.ValueText: var setting } } assignment when !IsFollowed(setting, assignment.Right) =>
            [Unfollowed + setting],
        MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Strict", Expression: IdentifierNameSyntax { Identifier.ValueText: "JsonSerializerDefaults" } } =>
            [Unfollowed + "JsonSerializerDefaults.Strict"],
        ObjectCreationExpressionSyntax creation when creation.Type.ToString().EndsWith("Client", StringComparison.Ordinal) => [CreatesClient],
        GenericNameSyntax { Identifier.ValueText: "AddPlaitClient" or "AddKeyedPlaitClient" } => [CreatesClient],
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Converters" } } } call =>
            CreatesOwnConverter(call.ArgumentList) ? [AddsConverter] : [],
        MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Options", Expression: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Default" } } => [NamesResolver],
        IdentifierNameSyntax name => name.Identifier.ValueText switch
        {
            "IncludeFields" or "PropertyNamingPolicy" or "Converters" => [name.Identifier.ValueText],
            "TypeInfoResolver" or "TypeInfoResolverChain" => [NamesResolver],
            "JsonSerializerDefaults" => [CreatesOptions],
            "ConfigureForNodaTime" => ["Converters", AddsConverter],
            "PlaitClient" => [CreatesClient],
            "JsonSerializerOptions" when name.Parent is ObjectCreationExpressionSyntax => [CreatesOptions],
            _ => [],
        },
        _ => [],
    };

    /// <summary>These are the names of ASP.NET Core's own options.</summary>
    private static bool IsOfServer(MemberAccessExpressionSyntax option) =>
        option.Expression is MemberAccessExpressionSyntax { Name.Identifier.ValueText: "SerializerOptions" or "JsonSerializerOptions" };

    /// <summary>The runtime's <c>MapperSettings</c> has the same list.</summary>
    private static bool IsFollowed(string option, ExpressionSyntax value) => option switch
    {
        "IgnoreNullValues" or "IgnoreReadOnlyFields" or "IgnoreReadOnlyProperties" or "IncludeFields" => value.ToString() != "true",
        "RespectNullableAnnotations" or "RespectRequiredConstructorParameters" => value.ToString() != "true",
        "AllowDuplicateProperties" => value.ToString() != "false",
        "ReferenceHandler" => value is LiteralExpressionSyntax,
        "NumberHandling" or "PreferredObjectCreationHandling" or "UnknownTypeHandling" or "UnmappedMemberHandling" =>
            !value.DescendantTokens().Any(token => token.ValueText is "WriteAsString" or "AllowNamedFloatingPointLiterals" or "Populate" or "JsonNode" or "Disallow"),
        _ => true,
    };

    private static bool CreatesOwnConverter(SyntaxNode converters) => converters.DescendantNodes()
        .OfType<ObjectCreationExpressionSyntax>()
        .Any(creation => !creation.Type.ToString().Contains("JsonStringEnumConverter"));
}
