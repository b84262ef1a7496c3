using System.Globalization;

namespace Plait.Declarations;

/// <summary>Compares names.</summary>
internal static class Spelling
{
    /// <summary>Finds the name that a misspelt one was meant to be. Returns null if no candidate is alike enough to be worth suggesting.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        var wanted = name.ToLowerInvariant();

        return candidates
            .Select(candidate => (Name: candidate, Lower: candidate.ToLowerInvariant()))
            .Select(candidate => (candidate.Name, candidate.Lower, Distance: Distance(wanted, candidate.Lower)))
            .Where(candidate => candidate.Distance <= Math.Max(2, wanted.Length / 3) || candidate.Lower.Contains(wanted) || wanted.Contains(candidate.Lower))
            .OrderBy(candidate => candidate.Distance)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>Eight digits that tell names apart, and are the same in every build (FNV-1a).</summary>
    public static string Hash(string name) =>
        name.Aggregate(2166136261, (value, character) => unchecked((value ^ character) * 16777619)).ToString("x8", CultureInfo.InvariantCulture);

    /// <summary>The Levenshtein distance.</summary>
    private static int Distance(string first, string second)
    {
        var previous = Enumerable.Range(0, second.Length + 1).ToArray();

        for (var i = 1; i <= first.Length; i++)
        {
            var current = new int[second.Length + 1];
            current[0] = i;

            for (var j = 1; j <= second.Length; j++)
            {
                var substitution = previous[j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1);
                current[j] = Math.Min(substitution, Math.Min(previous[j], current[j - 1]) + 1);
            }

            previous = current;
        }

        return previous[second.Length];
    }
}
