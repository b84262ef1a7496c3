using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace HueEmulator;

/// <summary>The part of the bridge's API that the sample uses.</summary>
internal sealed class BridgeRoutes(Home home, Pairing pairing, EventFeed events)
{
    private const string ErrorPage = "<html><head><title>hue personal wireless lighting</title></head><body>No lighting here</body></html>";

    public void Map(WebApplication app)
    {
        app.MapPost("/api", () => Json(StatusCodes.Status200OK, pairing.Answer()));

        var paired = app.MapGroup("").AddEndpointFilter(RequireKeyAsync);
        paired.MapGet("/clip/v2/resource/{type?}/{id?}", Get);
        paired.MapPut("/clip/v2/resource/{type}/{id}", Put);
        paired.MapGet("/eventstream/clip/v2", events.ServeAsync);
    }

    private static IResult Json(int status, JsonNode body) => Results.Text(body.ToJsonString(), "application/json", statusCode: status);

    private static IResult Data(JsonArray data) =>
        Json(StatusCodes.Status200OK, new JsonObject { ["errors"] = new JsonArray(), ["data"] = data });

    private static IResult Error(int status, string description) =>
        Json(status, new JsonObject { ["errors"] = new JsonArray(new JsonObject { ["description"] = description }), ["data"] = new JsonArray() });

    private ValueTask<object?> RequireKeyAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        pairing.Knows(context.HttpContext.Request.Headers["hue-application-key"])
            ? next(context)
            : new(Results.Text(ErrorPage, "text/html", statusCode: StatusCodes.Status403Forbidden));

    private IResult Get(string? type, string? id)
    {
        var found = home.Find(type, id);
        return id is not null && found.Count == 0 ? Error(StatusCodes.Status404NotFound, "Not Found") : Data(found);
    }

    private IResult Put(string type, string id, JsonObject changes)
    {
        if ((double?)changes["dimming"]?["brightness"] is < 0 or > 100)
        {
            return Error(StatusCodes.Status400BadRequest, "brightness must be from 0 to 100");
        }

        if (home.Update(type, id, changes) is not { } update)
        {
            return Error(StatusCodes.Status404NotFound, "Not Found");
        }

        events.Publish(update);
        return Data([new JsonObject { ["rid"] = id, ["rtype"] = type }]);
    }
}
