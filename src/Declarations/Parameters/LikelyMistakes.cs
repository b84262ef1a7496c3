using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Warns of a model that can be flattened, but probably not into what its author meant.</summary>
internal sealed class LikelyMistakes(Findings findings, PairPlace place)
{
    public static string Describe(PairPlace place) => place switch
    {
        PairPlace.Query => "a query",
        PairPlace.Form => "a form",
        _ => "a multipart body",
    };

    /// <summary>For an object that is sent by its properties, or as JSON in a part.</summary>
    public static void CheckOneValue(ArgumentPath path, string how, Findings findings)
    {
        var type = path.Type.WithoutNullable();

        if (!type.LooksLikeOneValue() || path.Members.Any(member => member.IsMarked))
        {
            return;
        }

        var remedy = "implement IFormattable";
        var place = new Place(path.Parameter.FirstLocation());

        if (type.DataMembers().ToList() is [var only] && (type.IsValueType || only.SetMethod is null or { IsInitOnly: true }))
        {
            var member = $"public override string ToString() => global::System.FormattableString.Invariant($\"{{{only.ToIdentifier()}}}\");";
            remedy = "override ToString";
            place = place with { Fix = new Fix(FixKind.AddMember, $"Give {type.Name} a ToString", member), Target = type.FirstLocation() };
        }

        findings.Flag(RouteRules.FlattenedValue, place, path.DisplayName, type.ToShortName(), how, remedy);
    }

    /// <param name="path">A parameter, property or item.</param>
    /// <param name="shape">What it is taken for.</param>
    /// <param name="isRouted">Whether the route names a property of it.</param>
    public void Check(ArgumentPath path, Shape shape, bool isRouted)
    {
        var location = path.Parameter.FirstLocation();

        if (path.Symbol is IPropertySymbol && !path.IsMarked)
        {
            BindingAttributes.CheckProperty(path, place == PairPlace.Query ? Destination.Query : Destination.Form, findings);
        }

        if (shape == Shape.File && place != PairPlace.Parts && path.Type.AsForeignFile() is not null)
        {
            findings.Flag(SignatureRules.DataLeftOut, location, path.DisplayName, "its content", Describe(place), "send it in a [Multipart] method");
        }

        if (shape != Shape.Object)
        {
            return;
        }

        if (path.Type.DataFields().FirstOrDefault() is { } field)
        {
            findings.Flag(SignatureRules.DataLeftOut, location, path.DisplayName, $"its field {field.Name}", Describe(place), "make that a property");
        }

        // A whole form is no single value.
        if (!isRouted && (place == PairPlace.Query || path.Depth > 0))
        {
            CheckOneValue(path, $"by its properties, as in {path.Members.FirstOrDefault()?.WireName}=...", findings);
        }
    }
}
