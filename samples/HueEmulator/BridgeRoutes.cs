using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HueEmulator;

/// <summary>The part of the bridge's API that the sample uses.</summary>
internal sealed class BridgeRoutes(string bridgeId, Home home, Pairing pairing, EventFeed events)
{
    public void Map(WebApplication app)
    {
        app.MapGet("/api/config", Config);
        app.MapGet("/api/{anyKey}/config", Config);
        app.MapPost("/api", (JsonObject request) => Answer(StatusCodes.Status200OK, pairing.Answer(request)));

        var paired = app.MapGroup("").AddEndpointFilter(RequireKeyAsync);
        paired.MapGet("/clip/v2/resource/{type?}/{id?}", Get);
        paired.MapPut("/clip/v2/resource/{type}/{id}", Put);
        paired.MapGet("/eventstream/clip/v2", (Delegate)events.ServeAsync);
    }

    // A real bridge names no charset.
    private static IResult Answer(int status, JsonNode body) => Results.Text(body.ToJsonString(), "application/json", statusCode: status);

    private static IResult Envelope(int status, JsonArray data, params IEnumerable<string> errors) => Answer(status, new JsonObject
    {
        ["errors"] = new JsonArray([.. errors.Select(description => new JsonObject { ["description"] = description })]),
        ["data"] = data,
    });

    private IResult Config() => Answer(StatusCodes.Status200OK, new JsonObject
    {
        ["name"] = "Emulated bridge",
        ["swversion"] = "2071000000",
        ["apiversion"] = "1.73.0",
        ["bridgeid"] = bridgeId.ToUpperInvariant(),
        ["factorynew"] = false,
        ["replacesbridgeid"] = null,
        ["modelid"] = "BSB003",
    });

    private ValueTask<object?> RequireKeyAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        pairing.Knows(context.HttpContext.Request.Headers["hue-application-key"]) ? next(context) : new(Traffic.Page(StatusCodes.Status403Forbidden));

    private IResult Get(string? type, string? id)
    {
        var found = home.Find(type, id);
        return id is not null && found.Count == 0 ? Envelope(StatusCodes.Status404NotFound, [], "Not Found") : Envelope(StatusCodes.Status200OK, found);
    }

    private IResult Put(string type, string id, JsonObject command)
    {
        if (LightRules.Validate(command) is { } problem)
        {
            return Envelope(StatusCodes.Status400BadRequest, [], problem);
        }

        if (home.Apply(type, id, command) is not { } doubts)
        {
            return Envelope(StatusCodes.Status404NotFound, [], "Not Found");
        }

        var status = doubts.Count > 0 ? StatusCodes.Status207MultiStatus : StatusCodes.Status200OK;
        return Envelope(status, [new JsonObject { ["rid"] = id, ["rtype"] = type }], doubts);
    }
}
