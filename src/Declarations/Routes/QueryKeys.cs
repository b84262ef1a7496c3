namespace Plait.Declarations;

/// <summary>The keys of one method's query, to find one that is given twice.</summary>
internal sealed class QueryKeys(Findings findings)
{
    private readonly HashSet<string> _keys = [];

    /// <summary>A key that the route's own text repeats is taken to be meant.</summary>
    public void AddLiteral(string key) => _keys.Add(Uri.UnescapeDataString(key));

    public void Add(NamedValue value, Place place)
    {
        if (value.Kind is ValueKind.Plain or ValueKind.Unknown && !_keys.Add(value.Name))
        {
            findings.Flag(RouteRules.RepeatedQueryKey, place, value.Name);
        }
    }
}
