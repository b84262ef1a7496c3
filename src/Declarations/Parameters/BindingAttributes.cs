using Microsoft.CodeAnalysis;

namespace Plait.Declarations;

/// <summary>Where a value ends up.</summary>
internal enum Destination
{
    Route,
    Query,
    Body,

    /// <summary>A field of a form, or a part.</summary>
    Form,
}

/// <summary>
/// ASP.NET Core's [FromHeader] and its kin, which come along when a controller's signature is copied, and mean nothing to
/// a client. The fix adds Plait's own attribute beside them, as the interface may serve the server too.
/// </summary>
internal static class BindingAttributes
{
    private const string Mvc = "Microsoft.AspNetCore.Mvc";

    private static readonly string[] Sources = ["FromHeader", "FromQuery", "FromRoute", "FromBody", "FromForm", "FromServices"];

    public static void CheckParameter(IParameterSymbol parameter, Destination destination, Findings findings)
    {
        var path = new ArgumentPath(parameter);

        if (FindMismatch(path, destination) is not var (source, attribute, name))
        {
            return;
        }

        var isModel = parameter.Type.GetShape() is Shape.Object or Shape.Map;

        var own = source switch
        {
            "FromHeader" when !isModel => $"Header({(name ?? parameter.Name).ToLiteral()})",
            "FromQuery" => name is null ? "Query" : $"Query({name.ToLiteral()})",
            "FromBody" when destination != Destination.Form => "Body",
            "FromForm" when destination == Destination.Form && !isModel => $"AliasAs({name?.ToLiteral()})",
            "FromForm" when destination == Destination.Body && isModel => "Body(global::Plait.BodySerializationMethod.UrlEncoded)",
            "FromForm" when destination == Destination.Form => "FormObject",
            _ => null,
        };

        var remedy = source switch
        {
            _ when own is not null => $"add [{own.Replace("global::Plait.", "")}]",
            "FromRoute" => $"add {{{name ?? parameter.Name}}} to the route",
            "FromForm" => "make the method [Multipart], or put it in a model with [Body(BodySerializationMethod.UrlEncoded)]",
            "FromHeader" => "give each header a parameter with [Header]",
            _ => "remove the parameter",
        };

        var fix = own is null ? null : new Fix(FixKind.AddAttribute, "A" + remedy.Substring(1), $"global::Plait.{own}");
        Flag(path, new Place(attribute.GetLocation(), fix), source, destination, remedy, findings);
    }

    public static void CheckProperty(ArgumentPath path, Destination destination, Findings findings)
    {
        if (FindMismatch(path, destination) is not var (source, _, name))
        {
            return;
        }

        var place = new Place(path.Parameter.FirstLocation());

        if (name is not null && IsMeant(source, destination))
        {
            var fix = new Fix(FixKind.AddAttribute, $"Add [AliasAs({name.ToLiteral()})]", $"global::Plait.AliasAs({name.ToLiteral()})");
            Flag(path, place with { Fix = fix, Target = path.Symbol.FirstLocation() }, source, destination, $"add [AliasAs({name.ToLiteral()})]", findings);
        }
        else
        {
            Flag(path, place, source, destination, "make it a parameter of its own, and leave the property out with [IgnoreDataMember]", findings);
        }
    }

    private static (string Source, AttributeData Attribute, string? Name)? FindMismatch(ArgumentPath path, Destination destination)
    {
        foreach (var source in Sources)
        {
            if (path.Find(Mvc, source + "Attribute") is not { } attribute)
            {
                continue;
            }

            // ASP.NET Core takes a name in any letter case, and a model's keys without their prefix.
            var name = attribute.Value("Name") as string;
            var isNamedRight = name is null || destination == Destination.Route || name.Equals(path.WireName, StringComparison.OrdinalIgnoreCase);
            var isJsonPart = destination == Destination.Form && path.Depth == 0 && path.Type.GetShape() == Shape.Object;
            return IsMeant(source, destination) && isNamedRight && !isJsonPart ? null : (source, attribute, name);
        }

        return null;
    }

    private static bool IsMeant(string source, Destination destination) => source == $"From{destination}";

    private static void Flag(ArgumentPath path, Place place, string source, Destination destination, string remedy, Findings findings)
    {
        var where = destination == Destination.Body ? "as the body" : $"in the {destination.ToString().ToLowerInvariant()}, as {path.WireName}";
        findings.Flag(SignatureRules.ServerAttribute, place, source, path.DisplayName, where, remedy);
    }
}
