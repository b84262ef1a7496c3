using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Follows types through their members. A type has a mapper only if everything that it holds has one.</summary>
/// <param name="catalog">The mappers.</param>
/// <param name="objection">Says why a mapper will not do, or gives null.</param>
internal sealed class MappingWalk(JsonCatalog catalog, Func<Mapping, string?> objection)
{
    private readonly HashSet<MappingKey> _accepted = [];

    /// <summary>The mappers that the accepted types need.</summary>
    public List<MapperModel> Models { get; } = [];

    /// <summary>Accepts a type, or says in a sentence what stands in the way.</summary>
    public string? Visit(MappingKey root)
    {
        var seen = new HashSet<MappingKey>();
        var models = new List<MapperModel>();
        var pending = new Stack<(MappingKey Key, ISymbol? Member)>([(root, null)]);

        while (pending.Count > 0)
        {
            var (key, member) = pending.Pop();

            if (_accepted.Contains(key) || !seen.Add(key))
            {
                continue;
            }

            var mapping = catalog.MappingOf(key);

            if ((mapping.Problem ?? objection(mapping)) is { } problem)
            {
                return Explain(key.Type, member, problem);
            }

            if (mapping.Model is { } model)
            {
                models.Add(model);
            }

            foreach (var part in mapping.Parts)
            {
                pending.Push((part.Key, part.Member ?? member));
            }
        }

        _accepted.UnionWith(seen);
        Models.AddRange(models);
        return null;
    }

    private static string Explain(ITypeSymbol type, ISymbol? member, string problem)
    {
        var name = type.WithNullableAnnotation(NullableAnnotation.None).ToShortName();
        return member is null ? $"'{name}' {problem}" : $"'{member.ContainingType.Name}.{member.Name}' holds '{name}', which {problem}";
    }
}
