using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>The members that fall to the generator: not those with a default body, nor those in the user's part of the class.</summary>
internal sealed class Obligations
{
    private readonly List<ISymbol> _members;
    private readonly HashSet<ISymbol> _overridden;
    private readonly ILookup<string, ISymbol> _handWritten;

    public Obligations(INamedTypeSymbol @interface, INamedTypeSymbol? existingClass)
    {
        _members = [.. @interface.AllInterfaces.Prepend(@interface).SelectMany(type => type.GetMembers())];
        _overridden = new(_members.Where(member => !member.IsAbstract).SelectMany(ImplementedExplicitlyBy), SymbolEqualityComparer.Default);

        // An explicit implementation's name starts with its interface's.
        _handWritten = (existingClass?.GetMembers() ?? [])
            .Where(IsHandWritten)
            .ToLookup(member => member.Name.Substring(member.Name.LastIndexOf('.') + 1));
    }

    public IEnumerable<ISymbol> Members => _members.Where(member => IsOpen(member) && !_overridden.Contains(member) && !IsImplementedByHand(member));

    public bool IsNameTakenByHand(string name) => _handWritten[name].Any(member => member is not IMethodSymbol);

    private static bool IsOpen(ISymbol member) => member switch
    {
        IMethodSymbol method => method is { MethodKind: MethodKind.Ordinary, CanBeReferencedByName: true }
            && (method.IsAbstract || (method.IsVirtual && CallReader.Verbs(method).Count > 0)),
        IPropertySymbol or IEventSymbol => member.IsAbstract && member.Name.Length > 0 && !ImplementedExplicitlyBy(member).Any(),
        _ => false,
    };

    private static bool IsHandWritten(ISymbol member) =>
        member.DeclaringSyntaxReferences.Any(reference => !reference.SyntaxTree.FilePath.EndsWith(ClientReader.GeneratedFileSuffix, StringComparison.Ordinal));

    private static IEnumerable<ISymbol> ImplementedExplicitlyBy(ISymbol member) => member switch
    {
        IMethodSymbol method => method.ExplicitInterfaceImplementations,
        IPropertySymbol property => property.ExplicitInterfaceImplementations,
        IEventSymbol @event => @event.ExplicitInterfaceImplementations,
        _ => [],
    };

    private static string ParametersOf(IMethodSymbol method) => Signatures.OverloadKey(method).Substring(method.Name.Length);

    /// <summary>The user's part need not name the interface, so the compiler cannot be asked.</summary>
    private bool IsImplementedByHand(ISymbol member) =>
        _handWritten[member.Name].Any(own => own.Kind == member.Kind
            && (own is not IMethodSymbol method || ParametersOf(method) == ParametersOf((IMethodSymbol)member)));
}
