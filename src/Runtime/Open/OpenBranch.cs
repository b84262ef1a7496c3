using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>
/// One type of an <see cref="OpenUnion"/>, with what tells its JSON from that of the others. For a list or dictionary, that
/// holds for its items. Each method adds to the branch, and returns it.
/// </summary>
public sealed class OpenBranch
{
    private static readonly ConditionalWeakTable<Type, OpenBranch[]> ByOwner = [];

    private readonly List<(string Name, string[] Values)> _tags = [];
    private readonly List<(string Name, OpenBranch Type)> _typed = [];
    private readonly List<string> _required = [];
    private readonly List<string> _allowed = [];
    private string[]? _values;
    private int[] _statuses = [];
    private bool _allowsNull;

    private OpenBranch(Type type, ValueReader reader)
    {
        Type = type;
        Reader = reader;
    }

    internal Type Type { get; }

    internal ValueReader Reader { get; }

    /// <summary>Starts a branch that is a scalar or an <see cref="OpenValue"/>.</summary>
    /// <typeparam name="T">Its type.</typeparam>
    public static OpenBranch Of<[DynamicallyAccessedMembers(OpenType.Constructors)] T>() => Of(OpenType.Of<T>());

    /// <summary>Starts a branch that is a list or dictionary.</summary>
    /// <typeparam name="T">Its type.</typeparam>
    /// <param name="type">Says how to read it.</param>
    public static OpenBranch Of<T>(OpenType<T> type) => new(typeof(T), (type ?? throw new ArgumentNullException(nameof(type))).Reader);

    /// <summary>Names a member whose value selects this branch. Any other value rules it out.</summary>
    /// <param name="name">The member.</param>
    /// <param name="values">Its values: the text of a string, or the JSON of a number or boolean.</param>
    public OpenBranch Tag(string name, params string[] values)
    {
        _tags.Add((name, values));
        return this;
    }

    /// <summary>Names members that count for this branch, and against it if they are missing.</summary>
    /// <param name="names">The members.</param>
    public OpenBranch Requires(params string[] names)
    {
        _required.AddRange(names);
        return this;
    }

    /// <summary>Names members that count for this branch.</summary>
    /// <param name="names">The members.</param>
    public OpenBranch Allows(params string[] names)
    {
        _allowed.AddRange(names);
        return this;
    }

    /// <summary>Describes a member that other branches have with another type.</summary>
    /// <param name="name">The member.</param>
    /// <param name="type">Its type, and what tells that from the others.</param>
    public OpenBranch Member(string name, OpenBranch type)
    {
        ArgumentNullException.ThrowIfNull(type);
        _typed.Add((name, type));
        return this;
    }

    /// <summary>Lets null count for a member.</summary>
    public OpenBranch OrNull()
    {
        _allowsNull = true;
        return this;
    }

    /// <summary>Lists the values of an enumeration. Any other is left to a branch that fits it.</summary>
    /// <param name="values">The text of each.</param>
    public OpenBranch Values(params string[] values)
    {
        _values = values;
        return this;
    }

    /// <summary>Selects this branch where its union is the result of a call that has one of these statuses.</summary>
    /// <param name="statuses">The response's possible statuses.</param>
    public OpenBranch ForStatus(params int[] statuses)
    {
        _statuses = statuses;
        return this;
    }

    internal static OpenBranch[] CachedFor<TOwner>(TOwner owner, Func<TOwner, OpenBranch[]> list)
        where TOwner : OpenValue =>
        ByOwner.GetOrAdd(owner.GetType(), static (_, state) => state.list(state.owner), (owner, list));

    internal static (OpenBranch? Branch, int? Fit) Choose(OpenBranch[] branches, JsonElement json, int depth)
    {
        (OpenBranch? Branch, int? Fit) best = default;

        foreach (var branch in branches)
        {
            if (branch.Fit(json, depth) is { } fit && !(fit <= best.Fit))
            {
                best = (branch, fit);
            }
        }

        return best;
    }

    /// <summary>The status says more than any member does. Returns null if it has no branch for this kind of JSON.</summary>
    internal static OpenBranch? ChooseFor(int status, OpenBranch[] branches, JsonElement json)
    {
        var declared = Array.FindAll(branches, branch => branch._statuses.Contains(status));
        return Choose(declared, json, depth: 0).Branch ?? Array.Find(declared, branch => branch.Reader.Fit(json, depth: 0) is not null);
    }

    private static bool IsAmong(JsonElement json, string[] values) =>
        json.ValueKind == JsonValueKind.String ? Array.Exists(values, value => json.ValueEquals(value)) : values.Contains(json.GetRawText());

    private int? Fit(JsonElement json, int depth) => Reader.Fit(json, depth) switch
    {
        null => null,
        _ when _values is not null && json.ValueKind != JsonValueKind.Array => IsAmong(json, _values) ? Fits.Exact : Fits.Weak,
        var fit when _tags.Count + _required.Count + _allowed.Count + _typed.Count == 0 => fit,
        var fit when Reader.ItemsOf(json) is { } items => fit + Fits.OfItems(items, item => FitMembers(item, depth)),
        var fit => fit + FitMembers(json, depth),
    };

    private int? FitMembers(JsonElement json, int depth)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        var evidence = 0;

        foreach (var (name, values) in _tags)
        {
            if (json.TryGetProperty(name, out var tag) && tag.ValueKind != JsonValueKind.Null)
            {
                if (!IsAmong(tag, values))
                {
                    return null;
                }

                evidence += Fits.Tag;
            }
        }

        var present = _required.Count(name => json.TryGetProperty(name, out _));
        var faults = _required.Count - present;
        evidence += Fits.Member * (present + _allowed.Count(name => json.TryGetProperty(name, out _)));

        var hasOnlyTags = _required.Count + _allowed.Count + _typed.Count == 0;
        return evidence == 0 && (faults > 0 || hasOnlyTags) ? null : evidence + FitTypes(json, depth) - (Fits.Fault * faults);
    }

    private int FitTypes(JsonElement json, int depth) =>
        depth < Fits.MaxDepth ? _typed.Sum(member => json.TryGetProperty(member.Name, out var value) ? member.Type.FitAsMember(value, depth + 1) : 0) : 0;

    private int FitAsMember(JsonElement json, int depth) =>
        json.ValueKind == JsonValueKind.Null ? (_allowsNull ? Fits.Exact : 0) : Math.Clamp(Fit(json, depth) ?? -Fits.Fault, -Fits.Fault, Fits.Tag / 2);
}
