using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>The one reading of an [ApiClient] interface, which the generator and the analyzer share.</summary>
/// <param name="interface">The interface.</param>
/// <param name="compilation">Its compilation.</param>
/// <param name="mappers">Gathers the JSON mappers that its methods use, for a caller that will generate them.</param>
internal sealed class ClientReader(INamedTypeSymbol @interface, Compilation compilation, ClientMappers? mappers = null)
{
    public const string GeneratedFileSuffix = ".Plait.g.cs";

    private readonly ClientPlacement _placement = new(@interface);
    private readonly HashSet<string> _overloads = [];

    public Findings Findings { get; } = new(@interface.FirstLocation() ?? Location.None);

    private Obligations Obligations => field ??= new Obligations(@interface, _placement.Existing);

    /// <summary>Returns null if no class can be declared.</summary>
    public ClientModel? Read(CancellationToken cancellation)
    {
        var attribute = @interface.PlaitAttribute("ApiClientAttribute")!;
        var problem = _placement.FindProblem();

        if (problem is not null)
        {
            Findings.Flag(SignatureRules.ClientCannotBeDeclared, attribute.String("Name")?.Location, @interface.Name, problem);
        }

        var members = new List<MemberModel>();

        foreach (var member in Obligations.Members)
        {
            cancellation.ThrowIfCancellationRequested();
            members.Add(ReadMember(member));
        }

        var jsonContext = ReadJsonContext(attribute);

        return problem is not null || !CheckLanguageVersion(attribute, members) ? null : new ClientModel
        {
            HintName = HintName(),
            Namespace = @interface.ContainingNamespace is { IsGlobalNamespace: false } space ? space.ToDisplayString() : null,
            Usings = ReadUsings().ToEquatableArray(),
            Containers = _placement.Containers.ToEquatableArray(),
            Accessibility = _placement.AccessModifier,
            Name = Symbols.Identifier(_placement.Name),
            Generics = GenericClauses.Of(@interface.TypeParameters),
            Interface = @interface.ToSource(),
            Registration = _placement.Registration,
            JsonContext = jsonContext,
            IsRefitCompatible = @interface.IsRefitCompatible(),
            Members = members.ToEquatableArray(),
        };
    }

    /// <summary>UTF-8 literals came with C# 11, and file-scoped namespaces with 10.</summary>
    private bool CheckLanguageVersion(AttributeData attribute, List<MemberModel> members)
    {
        var version = ((CSharpCompilation)compilation).LanguageVersion;
        var needed = members.Exists(member => member is MethodModel { Call.HasLiterals: true }) ? LanguageVersion.CSharp11 : LanguageVersion.CSharp10;

        if (version < needed)
        {
            Findings.Flag(SignatureRules.OldLanguageVersion, attribute.GetLocation(), @interface.Name, version.ToDisplayString());
        }

        return version >= needed;
    }

    private MemberModel ReadMember(ISymbol member)
    {
        if (member.ContainingType.Is("System", "IDisposable") || member.ContainingType.Is("System", "IAsyncDisposable"))
        {
            return new DisposeModel(IsAsync: member.Name == "DisposeAsync");
        }

        CallModel? call = null;
        var earlierUses = Findings.JsonTypes.Count;

        if (member is IMethodSymbol { IsStatic: false } method)
        {
            call = new CallReader(@interface, method, compilation, Findings).Read();
        }
        else
        {
            var problem = $"is no instance method, so it cannot have a verb; give it a body, or implement it in a partial class {_placement.Name}";
            Findings.Reject(SignatureRules.NotExactlyOneVerb, member.FirstLocation(), member.Name, problem);
        }

        if (Findings.TakeRejection() is { } reason)
        {
            return Reject(member, reason);
        }

        var uses = Findings.JsonTypes.Skip(earlierUses).ToList();

        return new MethodModel(SignatureOf((IMethodSymbol)member), call!)
        {
            Readers = mappers?.Collect(uses.Where(use => !use.IsWritten)) ?? EquatableArray<string>.Empty,
            Writers = mappers?.Collect(uses.Where(use => use.IsWritten)) ?? EquatableArray<string>.Empty,
        };
    }

    private RejectedMemberModel Reject(ISymbol member, string reason)
    {
        // Calls through the class must still compile, or they would bury the one real error.
        if (member is IMethodSymbol { IsStatic: false } method)
        {
            return new RejectedMemberModel(SignatureOf(method).ToString(), EquatableArray<string>.Empty, reason);
        }

        var (declaration, accessors) = Signatures.OfAny(member);
        return new RejectedMemberModel(declaration, accessors.ToEquatableArray(), reason);
    }

    /// <summary>A method is public where it can be, and otherwise reached through its interface.</summary>
    private Signature SignatureOf(IMethodSymbol method)
    {
        var isExplicit = method.DeclaredAccessibility != Accessibility.Public
            || method.Name == _placement.Name
            || method.Name is nameof(Equals) or nameof(GetHashCode) or nameof(GetType) or nameof(ToString) or "Finalize" or "MemberwiseClone"
            || Obligations.IsNameTakenByHand(method.Name)
            || !_overloads.Add(Signatures.OverloadKey(method));

        return Signatures.Of(method, isExplicit);
    }

    private JsonContextModel? ReadJsonContext(AttributeData attribute)
    {
        if (attribute.Value("JsonContext") is not INamedTypeSymbol context || context.TypeKind == TypeKind.Error)
        {
            return null;
        }

        if (!context.BaseType.IsOrDerivesFrom(JsonNames.Serialization, "JsonSerializerContext") || context.IsGenericType)
        {
            var problem = $"'{context.ToShortName()}' is not a JsonSerializerContext; name a partial class that derives from it";
            Findings.Flag(SignatureRules.InvalidAttributeValue, attribute.Expression("JsonContext")?.GetLocation(), problem);
            return null;
        }

        return new JsonContextModel(context.ToSource(), context.Attribute(JsonNames.Serialization, "JsonSourceGenerationOptionsAttribute") is not null);
    }

    private IEnumerable<string> ReadUsings()
    {
        var needsThem = @interface.GetMembers().OfType<IMethodSymbol>()
            .Any(method => method.ReturnType.HasUnresolvedPart() || method.Parameters.Any(parameter => parameter.Type.HasUnresolvedPart()));

        return @interface.DeclaringSyntaxReferences
            .Where(_ => needsThem)
            .SelectMany(reference => reference.GetSyntax().Ancestors())
            .SelectMany(node => node.ChildNodes().OfType<UsingDirectiveSyntax>())
            .Where(directive => directive.GlobalKeyword.RawKind == 0 && !directive.ContainsDiagnostics)
            .Select(directive => directive.ToString())
            .Distinct();
    }

    /// <summary>The compiler compares hint names without regard to case, so a hash of the exact name tells such twins apart.</summary>
    private string HintName() => $"{_placement.Name}.{Spelling.Hash(@interface.ToDisplayString())}{GeneratedFileSuffix}";
}
