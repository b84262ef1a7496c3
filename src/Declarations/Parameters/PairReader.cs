using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Where pairs go.</summary>
internal enum PairPlace
{
    Query,
    Form,

    /// <summary>The parts of a [FormObject], which can be files too.</summary>
    Parts,
}

/// <summary>Flattens an argument into pairs.</summary>
/// <param name="findings">Where faults go.</param>
/// <param name="place">Where the pairs go.</param>
/// <param name="taken">The properties that the route has, by display name.</param>
/// <param name="isRefitCompatible">Whether the pairs are Refit's.</param>
internal sealed class PairReader(Findings findings, PairPlace place, ISet<string> taken, bool isRefitCompatible)
{
    /// <summary>A generic type can nest itself with ever new arguments, which no check for cycles sees.</summary>
    private const int MaxDepth = 8;

    private readonly LikelyMistakes _mistakes = new(findings, place);

    public List<PairStep> Read(IParameterSymbol parameter)
    {
        var path = new ArgumentPath(parameter) { JoinsLists = isRefitCompatible };
        var prefix = parameter.Name + ".";
        var takenMembers = taken.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Select(name => name.Substring(prefix.Length)).ToList();

        if (taken.Contains(parameter.Name) || path.IsIgnored)
        {
            return [];
        }

        // A whole form is no single value, and nor is what the route has a part of.
        var isNoValue = path.Type.IsTextByParsing() && (place != PairPlace.Query || takenMembers.Count > 0);
        var isSpread = !path.IsSentAsJson && (isNoValue || IsObjectToRefit(path.Type));
        var shape = isSpread ? Shape.Object : path.IsSentAsJson ? Shape.Json : path.Type.GetShape();
        var key = new Key(path.QueryName is { } name && shape is Shape.Object or Shape.Map ? name : path.WireName, Spreads: path.QueryName is null);
        var isOwnName = path.Alias is null && path.QueryName is null;
        var steps = Read(path, shape, key).Select(step => step with { IsParameterName = isOwnName && shape is not (Shape.Object or Shape.Map) }).ToList();

        if (isSpread || path.IsSentAsJson || !path.Type.Reachable().Any(type => type.GetShape() == Shape.Object))
        {
            return steps;
        }

        takenMembers.Sort(StringComparer.Ordinal);
        return [new ModelPairs(key.Text, path.Expression, key.ApplyTo(path.Style), takenMembers.ToEquatableArray(), steps.ToEquatableArray()) { IsParameterName = isOwnName }];
    }

    private IEnumerable<PairStep> Read(ArgumentPath path, Key key) =>
        taken.Contains(path.DisplayName) || IsLeftOut(path) ? [] : Read(path, IsObjectToRefit(path.Type) ? Shape.Object : path.Type.GetShape(), key);

    /// <summary>Refit heeds every attribute that ignores a property in a query, and none in a form.</summary>
    private bool IsLeftOut(ArgumentPath path) => place switch
    {
        PairPlace.Query when isRefitCompatible => path.IsIgnored || path.HasIgnoreAttribute,
        PairPlace.Form when isRefitCompatible && (path.Type.ItemType() ?? path.Type).IsValue() => path.IsUnreadable,
        _ => path.IsIgnored,
    };

    /// <summary>Refit does not look at a type's ToString.</summary>
    private bool IsObjectToRefit(ITypeSymbol type) =>
        isRefitCompatible
        && type.WithoutNullable() is var own
        && own.GetShape() == Shape.Text
        && !own.HasTextForm()
        && !own.IsPlatformType()
        && own.ElementType() is null
        && own.DataMembers().Any();

    private IEnumerable<PairStep> Read(ArgumentPath path, Shape shape, Key key)
    {
        if (path.IsSentAsJson)
        {
            findings.NoteJson(path.Type, path.Parameter.TypeLocation(), isWritten: true);
            return [new NamedValue(key.Text, path.Expression, ValueKind.Serialized, new PairStyle())];
        }

        var canDescend = path.Depth < MaxDepth && !path.HasAncestorOfSameType();
        _mistakes.Check(path, shape, isRouted: taken.Any(name => name.StartsWith(path.DisplayName + ".", StringComparison.Ordinal)));

        return shape switch
        {
            _ when shape != Shape.Object && IsPlain(path.Type) => ReadPlain(path, key),
            Shape.Unknown or Shape.Json => ReadUnknown(path, key),
            Shape.List when path.Type.ItemType()!.GetShape() is Shape.Unknown or Shape.Json => ReadUnknown(path, key),
            Shape.List when IsPlain(path.Type.ItemType()!) => ReadPlain(path, key),
            Shape.List when canDescend && (path.Depth > 0 || path.Query is not null) => ReadEach(path, key with { Spreads = false }, [path.Type.ItemType()!]),
            Shape.Map when canDescend && path.Type.EntryTypes()!.Value.Key.IsValue() => ReadEntries(path, key),
            Shape.Object when canDescend => ReadMembers(path, key),

            // It builds, and has a warning.
            Shape.File when path.Type.AsForeignFile() is not null => ReadMembers(path, key),
            _ => Reject(path),
        };
    }

    private bool IsPlain(ITypeSymbol type) => type.GetShape() switch
    {
        Shape.Text or Shape.Bytes => true,
        Shape.File or Shape.Content => place == PairPlace.Parts,
        _ => false,
    };

    private IEnumerable<PairStep> ReadPlain(ArgumentPath path, Key key)
    {
        var value = path.ToValue(key.Text, ValueKind.Plain);
        Formats.Check(path.Query, path.Type, findings);

        // The servers that want brackets keep only the last of a repeated key.
        var isIndexed = value.Style is { HasBrackets: true, CollectionFormat: null } && path.Type.GetShape() == Shape.List;
        return [isIndexed ? value with { Style = value.Style with { CollectionFormat = "Indexed" } } : value];
    }

    private IEnumerable<PairStep> ReadUnknown(ArgumentPath path, Key key)
    {
        if (path.Depth == 0 && (path.Type.SpecialType == SpecialType.System_Object || path.Type.TypeKind == TypeKind.Dynamic))
        {
            findings.NoteReflection(path.DisplayName, path.Type, path.Parameter.FirstLocation());
        }

        return [new NamedValue(key.Text, path.Expression, ValueKind.Unknown, key.ApplyTo(path.Style))];
    }

    private IEnumerable<PairStep> ReadEntries(ArgumentPath path, Key key)
    {
        var (keyType, valueType) = path.Type.EntryTypes()!.Value;

        if (path.Style.Nesting is not null || !IsPlain(valueType.GetShape() == Shape.List ? valueType.ItemType()! : valueType))
        {
            return ReadEach(path, key, [keyType, valueType]);
        }

        return [path.ToValue(key.Join("", path.Style).Text, ValueKind.Entries)];
    }

    private IEnumerable<PairStep> ReadEach(ArgumentPath path, Key key, ITypeSymbol[] typeArguments)
    {
        var steps = Read(path.Item, path.Item.Type.GetShape(), new Key("", Spreads: false));
        return [new EachItem(key.Text, path.Expression, key.ApplyTo(path.Style), typeArguments.Select(Symbols.ToSource).ToEquatableArray(), steps.ToEquatableArray())];
    }

    private List<PairStep> ReadMembers(ArgumentPath path, Key key)
    {
        var members = path.Members.ToList();

        if (!path.Type.IsAbstractModel() || path.Type.GetShape() != Shape.Object)
        {
            findings.Flattened.AddRange(members.Where(member => !IsLeftOut(member)).Select(member => new FlattenedProperty(path.Parameter, member.Symbol)));
            return [.. members.SelectMany(member => Read(member, key.Join(member.WireName, path.Style)))];
        }

        findings.NoteReflection(path.DisplayName, path.Type, path.Parameter.FirstLocation());
        var style = key.ApplyTo(path.Style);

        if (members.Count == 0)
        {
            return [new NamedValue(key.Text, path.Expression, ValueKind.Unknown, style)];
        }

        var declared = members.Select(member => member.Symbol.Name).ToEquatableArray();
        return [.. members.SelectMany(member => ReadOverridable(path, member, key)), new UndeclaredMembers(key.Text, path.Expression, style, declared)];
    }

    /// <summary>Plait's own attribute on the declaration outranks what JSON attributes a subclass has.</summary>
    private List<PairStep> ReadOverridable(ArgumentPath owner, ArgumentPath member, Key key)
    {
        var steps = Read(member, key.Join(member.WireName, owner.Style)).ToList();
        var canBeOverridden = member.Symbol is { IsAbstract: true } or { IsVirtual: true } or { IsOverride: true, IsSealed: false };

        return canBeOverridden && !member.IsMarked && steps.Count > 0
            ? [new OverridableMember(key.Text, owner.Expression, key.ApplyTo(owner.Style), member.Symbol.Name, member.WireName, steps.ToEquatableArray())]
            : steps;
    }

    private IEnumerable<PairStep> Reject(ArgumentPath path)
    {
        var remedy = path switch
        {
            { Depth: > 0 } => "leave it out with [JsonIgnore], or send the object as the [Body]",
            { Query: null } when path.Type.GetShape() == Shape.List => "send it as the [Body], or mark it [Query] for keys such as items[0].Price",
            _ => "send it as the [Body]",
        };

        findings.Reject(RouteRules.NoTextForm, path.Parameter.FirstLocation(), path.DisplayName, LikelyMistakes.Describe(place), path.Type.ToShortName(), remedy);
        return [];
    }

    /// <param name="Text">Inside an item, only what comes after the item's own key.</param>
    /// <param name="Spreads">Whether it is no prefix for the keys of an object or dictionary.</param>
    private readonly record struct Key(string Text, bool Spreads)
    {
        public Key Join(string name, PairStyle style) =>
            new(Spreads ? name : style.HasBrackets ? $"{Text}[{name}]" : $"{Text}{style.Delimiter ?? "."}{name}", Spreads: false);

        public PairStyle ApplyTo(PairStyle style) => style with { Spreads = Spreads };
    }
}
