using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Plait.Declarations;

/// <summary>
/// What an interface's client is called, and where it goes: beside the interface, or in its namespace if a type
/// around it is not partial.
/// </summary>
internal sealed class ClientPlacement
{
    private readonly INamedTypeSymbol _interface;
    private readonly List<INamedTypeSymbol> _enclosing = [];
    private readonly bool _isNested;

    public ClientPlacement(INamedTypeSymbol @interface)
    {
        _interface = @interface;

        for (var type = @interface.ContainingType; type is not null; type = type.ContainingType)
        {
            _enclosing.Insert(0, type);
        }

        _isNested = _enclosing.Count > 0 && _enclosing.All(IsPartial);
        Name = @interface.PlaitAttribute("ApiClientAttribute")?.Value("Name") as string ?? DefaultName(@interface.Name);
    }

    public string Name { get; }

    /// <summary>The user's own part of the class. When the analyzer runs, the generated part is there as well.</summary>
    public INamedTypeSymbol? Existing => Scope.GetTypeMembers(Name, _interface.Arity).FirstOrDefault(type => IsInThisAssembly(type));

    public IEnumerable<string> Containers => _isNested ? _enclosing.Select(Declare) : [];

    /// <summary>The interface and the class as an attribute of the assembly names them. Null if it cannot see them.</summary>
    public (string Api, string Client)? Registration =>
        _enclosing.Append(_interface).Append(Existing ?? _interface).All(IsVisibleInAssembly)
            ? (Unbound(_interface.ContainingSymbol, _interface.Name, _interface.Arity), Unbound(Scope, Name, _interface.Arity))
            : null;

    public string AccessModifier
    {
        get
        {
            if (Existing?.DeclaringSyntaxReferences.Any(HasAccessModifier) == true)
            {
                return SyntaxFacts.GetText(Existing.DeclaredAccessibility);
            }

            var isPublic = _enclosing.Append(_interface).All(type => type.DeclaredAccessibility == Accessibility.Public);
            return _isNested ? SyntaxFacts.GetText(_interface.DeclaredAccessibility) : isPublic ? "public" : "internal";
        }
    }

    private INamespaceOrTypeSymbol Scope => _isNested ? _interface.ContainingType : _interface.ContainingNamespace;

    /// <summary>Says why the class cannot be declared, as the end of a sentence, or gives null.</summary>
    public string? FindProblem()
    {
        const string Rename = "choose another with [ApiClient(Name = \"...\")]";

        if (!SyntaxFacts.IsValidIdentifier(Name))
        {
            return $"'{Name}' is not a name that a class can have";
        }

        if (_enclosing.Append(_interface).Any(type => type.IsFileLocal))
        {
            return "a generated file cannot see it; remove the 'file' modifier";
        }

        if (!_isNested && (_enclosing.Any(type => type.Arity > 0) || !_enclosing.Append(_interface).All(IsVisibleInAssembly)))
        {
            return $"the class must be inside '{_interface.ContainingType.Name}'; make that type, and any around it, partial";
        }

        if (Existing is { } existing && (existing.TypeKind != TypeKind.Class || existing.IsRecord || existing.IsStatic || !IsPartial(existing)))
        {
            return $"the name '{Name}' is taken by something other than a partial class; {Rename}";
        }

        if (Scope.Name == Name && _isNested)
        {
            return $"'{Name}' is the name of the type around it; {Rename}";
        }

        return FindRival() is { } rival ? $"the name '{Name}' is taken by the client of '{rival.Name}'; {Rename}" : null;
    }

    private static string Unbound(ISymbol scope, string name, int arity)
    {
        var outer = scope switch
        {
            INamedTypeSymbol type => $"{Unbound(type.ContainingSymbol, type.Name, type.Arity)}.",
            INamespaceSymbol { IsGlobalNamespace: true } => "global::",
            _ => $"global::{scope.ToDisplayString()}.",
        };

        return $"{outer}{Symbols.Identifier(name)}{(arity == 0 ? "" : $"<{new string(',', arity - 1)}>")}";
    }

    public static string DefaultName(string name)
    {
        var stem = name.Length > 1 && name[0] == 'I' && char.IsUpper(name[1]) ? name.Substring(1) : name;
        return stem.EndsWith("Client", StringComparison.Ordinal) ? stem : stem + "Client";
    }

    private static bool IsPartial(INamedTypeSymbol type) =>
        type.DeclaringSyntaxReferences.All(reference => reference.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(SyntaxKind.PartialKeyword));

    private static bool HasAccessModifier(SyntaxReference reference) =>
        reference.GetSyntax() is TypeDeclarationSyntax syntax && syntax.Modifiers.Any(modifier => SyntaxFacts.IsAccessibilityModifier(modifier.Kind()));

    private static bool IsVisibleInAssembly(INamedTypeSymbol type) =>
        type.DeclaredAccessibility is Accessibility.Public
            or Accessibility.Internal
            or Accessibility.ProtectedOrInternal;

    private static string Declare(INamedTypeSymbol type)
    {
        var keyword = type switch
        {
            { TypeKind: TypeKind.Interface } => "interface",
            { TypeKind: TypeKind.Struct } => type.IsRecord ? "record struct" : "struct",
            _ => type.IsRecord ? "record" : "class",
        };

        return $"partial {keyword} {type.ToIdentifier()}{GenericClauses.Of(type.TypeParameters).Parameters}";
    }

    private bool IsInThisAssembly(ISymbol symbol) => SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, _interface.ContainingAssembly);

    /// <summary>Of several interfaces that want one class, the first in order of name gets it.</summary>
    private INamedTypeSymbol? FindRival() =>
        Scope.DeclaredTypes()
            .Where(type => type.TypeKind == TypeKind.Interface && type.Arity == _interface.Arity && IsInThisAssembly(type))
            .Where(type => type.PlaitAttribute("ApiClientAttribute") is { } attribute && (attribute.Value("Name") as string ?? DefaultName(type.Name)) == Name)
            .Where(type => string.CompareOrdinal(type.ToDisplayString(), _interface.ToDisplayString()) < 0)
            .FirstOrDefault(type => SymbolEqualityComparer.Default.Equals(new ClientPlacement(type).Scope, Scope));
}
