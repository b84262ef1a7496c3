using System.Globalization;

namespace HueClient;

/// <summary>Finds what a user means by a name. It never guesses: a part of a name only narrows the suggestions.</summary>
internal static class Names
{
    private const CompareOptions AnyCase = CompareOptions.IgnoreCase;

    private static readonly CompareInfo Compare = CultureInfo.InvariantCulture.CompareInfo;

    /// <summary>"Light 2" comes before "Light 10".</summary>
    public static IComparer<string?> Order { get; } = StringComparer.Create(CultureInfo.InvariantCulture, AnyCase | CompareOptions.NumericOrdering);

    /// <summary>Takes a name, a "Room/Name" or an id.</summary>
    public static T Pick<T>(Home home, IEnumerable<T> candidates, string name, string kind)
        where T : NamedResource
    {
        var all = candidates.ToList();
        var matches = all.FindAll(candidate => candidate.Id == name || IsCalled(candidate, candidate.Name));

        // The Hue app renames a lamp's device, and its light may keep an old name, which may be another lamp's by now.
        if (matches.TrueForAll(match => match.Id != name && DeviceName(match) is { } current && !IsCalled(match, current)))
        {
            matches.AddRange(all.Where(candidate => DeviceName(candidate) is { } current && IsCalled(candidate, current)));
        }

        if (matches is [var only])
        {
            return only;
        }

        if (matches.Count > 1)
        {
            throw new CommandException(ExitCode.Usage, $"More than one {kind} is called '{name}'. Give one of these names, or an id:")
            {
                Details = matches.ConvertAll(match => $"{home.FullName(match)} ({match.GetType().Name.ToLowerInvariant()} {match.Id})"),
            };
        }

        var alike = all.FindAll(candidate => Compare.IndexOf(candidate.Name, name, AnyCase) >= 0);

        throw new CommandException(ExitCode.Usage, $"No {kind} is called '{name}'.{(all.Count > 0 ? " There are:" : "")}")
        {
            Details = (alike.Count > 0 ? alike : all).ConvertAll(home.FullName),
        };

        string? DeviceName(NamedResource candidate) => candidate is Light light ? home.DeviceOf(light)?.Name : null;

        bool IsCalled(NamedResource candidate, string own) => IsSame(own, name) || IsSame(home.FullName(candidate, own), name);
    }

    private static bool IsSame(string first, string second) => Compare.Compare(first.Trim(), second.Trim(), AnyCase) == 0;
}
