using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Binds the placeholders of one method's route to parameters and their properties.</summary>
internal sealed class PlaceholderBinder(IMethodSymbol method, Findings findings)
{
    private static readonly Regex ColonName = new(@"(?<=^|[/=]):\w+", RegexOptions.CultureInvariant);

    private readonly List<ArgumentPath> _parameters =
        [.. method.Parameters.Where(parameter => !ParameterRoles.IsControl(parameter)).Select(parameter => new ArgumentPath(parameter))];

    /// <summary>The parameters and properties that placeholders took, by display name.</summary>
    public HashSet<string> Taken { get; } = [];

    /// <summary>With no telling which parameters a faulty route meant, none is held against the method.</summary>
    public void TakeAll() => Taken.UnionWith(method.Parameters.Select(parameter => parameter.Name));

    public VariableModel? Bind(SourceString template, TemplateVariable variable, bool isWholeSegment)
    {
        var place = template.PlaceOf(variable.Start, variable.Name.Length);

        if (Resolve(variable.Name) is not { } path)
        {
            RejectUnbound(template, variable);
            return null;
        }

        Taken.Add(path.DisplayName);
        var isList = path.Type.IsValueList();
        var isMap = path.Type.IsValueMap();

        if (!path.Type.IsValue() && !isList && !isMap && !(path.Type.GetShape() == Shape.Object && path.Type.OverridesToString()))
        {
            // Another generator may yet give the type a text form, which the analyzer sees and this generator does not.
            var remedy = $"implement IFormattable, or name a property, as in {{{variable.Name}.{path.Members.FirstOrDefault()?.Symbol.Name ?? "Id"}}}";
            findings.Flag(RouteRules.NoTextForm, place, path.DisplayName, "a route", path.Type.ToShortName(), remedy);
        }

        if (variable.MaxLength > 0 && (isList || isMap))
        {
            findings.Reject(RouteRules.InvalidRoute, place, $"route shortens '{variable.Name}', which is a list or dictionary; remove the ':{variable.MaxLength}'");
        }

        if (path.Style.CollectionFormat is { } listFormat && isList && listFormat != (variable.Explode ? "Multi" : "Csv"))
        {
            const string Problem = "In a route, {name} joins a list with commas and {name*} repeats it; for another format, leave it out of the route";
            findings.Reject(SignatureRules.InvalidAttributeValue, path.Query?.GetLocation() ?? place, Problem);
        }

        Formats.Check(path.Query, path.Type, findings);

        if (isWholeSegment && path.IsDeclaredNullable)
        {
            findings.Flag(RouteRules.NullableSegment, place, path.DisplayName, variable.Name);
        }

        var value = path.ToValue(variable.Name, isMap ? ValueKind.Entries : ValueKind.Plain);
        return new VariableModel(value, variable.Explode, variable.MaxLength);
    }

    /// <summary>Express and Rails write a placeholder as "/:id", which is plain text here.</summary>
    public void CheckColonNames(SourceString template)
    {
        foreach (Match match in ColonName.Matches(template.Value))
        {
            var name = match.Value.Substring(1);

            if (Find(_parameters, name) is { } path && !Taken.Contains(path.DisplayName) && ParameterRoles.Of(path.Parameter)[0].Role == ParameterRole.Unmarked)
            {
                findings.Flag(RouteRules.ColonPlaceholder, template.PlaceOf(match.Index, match.Length, Fix.Write($"{{{name}}}")), name);
            }
        }
    }

    private static ArgumentPath? Find(IEnumerable<ArgumentPath> paths, string name)
    {
        var candidates = paths.ToList();

        return Match(path => path.Alias, StringComparison.Ordinal)
            ?? Match(path => path.Symbol.Name, StringComparison.Ordinal)
            ?? Match(path => path.Alias, StringComparison.OrdinalIgnoreCase)
            ?? Match(path => path.Symbol.Name, StringComparison.OrdinalIgnoreCase)
            ?? Match(path => path.QueryName, StringComparison.Ordinal);

        ArgumentPath? Match(Func<ArgumentPath, string?> nameOf, StringComparison comparison) =>
            candidates.Find(path => string.Equals(nameOf(path), name, comparison));
    }

    private ArgumentPath? Resolve(string name)
    {
        // A name may have dots of its own, or be a path to a property.
        var steps = name.Split('.');
        return Find(_parameters, name) ?? steps.Skip(1).Aggregate(Find(_parameters, steps[0]), (path, step) => path is null ? null : Find(path.Members, step));
    }

    private void RejectUnbound(SourceString template, TemplateVariable variable)
    {
        // A name that another placeholder has is not the one that was meant.
        var unused = _parameters
            .SelectMany(path => path.Type.GetShape() == Shape.Object ? path.Members.Select(member => member.DisplayName) : [path.Alias ?? path.Symbol.Name])
            .Where(candidate => template.Value.IndexOf($"{{{candidate}}}", StringComparison.OrdinalIgnoreCase) < 0 && !Taken.Contains(candidate));

        var nearest = Spelling.Nearest(variable.Name, unused);
        var place = template.PlaceOf(variable.Start, variable.Name.Length, nearest is null ? null : Fix.Write(nearest));
        findings.Reject(RouteRules.UnboundPlaceholder, place, method.Name, variable.Name, nearest is null ? "add a parameter of that name" : $"did you mean '{nearest}'?");
    }
}
