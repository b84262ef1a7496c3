using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Flattens an argument into the pairs of a query or form.</summary>
/// <param name="findings">Where faults go.</param>
/// <param name="place">"a query" or "a form", for messages.</param>
/// <param name="taken">The properties that the route has, by display name.</param>
internal sealed class PairReader(Findings findings, string place, ISet<string> taken)
{
    /// <summary>A generic type can nest itself with ever new arguments, which no check for cycles sees.</summary>
    private const int MaxDepth = 8;

    public IEnumerable<NamedValue> Read(IParameterSymbol parameter)
    {
        var path = new ArgumentPath(parameter);
        var isComposite = parameter.Type.GetShape() is Shape.Object or Shape.Entries;
        return Read(path, isComposite ? path.QueryName : path.WireName);
    }

    private IEnumerable<NamedValue> Read(ArgumentPath path, string? key)
    {
        if (taken.Contains(path.DisplayName) || path.IsIgnored)
        {
            return [];
        }

        var prefix = key is null ? "" : key + path.Delimiter;

        switch (path.Type.GetShape())
        {
            case Shape.Text or Shape.TextList:
                Formats.Check(path.Query, path.Type, findings);
                return [path.ToValue(key!, ValueKind.Plain)];

            case Shape.Entries:
                return [path.ToValue(prefix, ValueKind.Entries)];

            case Shape.Object when !path.HasAncestorOfSameType() && path.Depth < MaxDepth:
                return [.. path.Members.SelectMany(member => Read(member, prefix + member.WireName))];

            default:
                var remedy = path.Depth > 0 ? "leave it out with [JsonIgnore], or send the object as the [Body]" : "send it as the [Body]";
                findings.Reject(RouteRules.NoTextForm, path.Parameter.FirstLocation(), path.DisplayName, place, path.Type.ToShortName(), remedy);
                return [];
        }
    }
}
