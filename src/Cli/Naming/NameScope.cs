namespace Plait.Cli;

/// <summary>Hands out names that differ in more than their letter case, as file systems and readers need.</summary>
internal sealed class NameScope(IEnumerable<string> reserved)
{
    private readonly HashSet<string> _taken = new(reserved, StringComparer.OrdinalIgnoreCase);

    public bool IsFree(string name) => !_taken.Contains(name);

    public void Reserve(string name) => _taken.Add(name);

    /// <summary>Takes the first candidate that is free, or else the last one with a number.</summary>
    public string Take(params IReadOnlyList<string> candidates)
    {
        var last = candidates[^1];
        var numbered = Enumerable.Range(2, int.MaxValue - 2).Select(number => char.IsDigit(last[^1]) ? $"{last}_{number}" : $"{last}{number}");
        return candidates.Concat(numbered).First(_taken.Add);
    }
}
