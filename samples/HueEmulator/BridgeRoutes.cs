using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HueEmulator;

/// <summary>The part of the bridge's API that the sample uses.</summary>
internal sealed class BridgeRoutes(string bridgeId, Home home, Pairing pairing, EventFeed events)
{
    public void Map(WebApplication app)
    {
        app.MapGet("/api/config", Reply(_ => Config()));
        app.MapGet("/api/{anyKey}/config", Reply(_ => Config()));
        app.MapPost("/api", Reply((_, request) => Answer(StatusCodes.Status200OK, pairing.Answer(request))));

        app.MapGet("/clip/v2/resource/{type?}/{id?}", RequireKey(Reply(route => Get(route["type"] as string, route["id"] as string))));
        app.MapPut("/clip/v2/resource/{type}/{id}", RequireKey(Reply((route, command) => Put($"{route["type"]}", $"{route["id"]}", command))));
        app.MapGet("/eventstream/clip/v2", RequireKey(events.ServeAsync));
    }

    private static RequestDelegate Reply(Func<RouteValueDictionary, IResult> answer) => context => answer(context.Request.RouteValues).ExecuteAsync(context);

    private static RequestDelegate Reply(Func<RouteValueDictionary, JsonObject, IResult> answer) => async context =>
    {
        var result = await ReadObjectAsync(context.Request) is { } body
            ? answer(context.Request.RouteValues, body)
            : Envelope(StatusCodes.Status400BadRequest, [], "JSON parse error");

        await result.ExecuteAsync(context);
    };

    private static async Task<JsonObject?> ReadObjectAsync(HttpRequest request)
    {
        try
        {
            return await JsonNode.ParseAsync(request.Body) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    // A real bridge names no charset.
    private static IResult Answer(int status, JsonNode body) => Results.Text(body.ToJsonString(), "application/json", statusCode: status);

    internal static IResult Envelope(int status, JsonArray data, params IEnumerable<string> errors) => Answer(status, new JsonObject
    {
        ["errors"] = new JsonArray([.. errors.Select(description => new JsonObject { ["description"] = description })]),
        ["data"] = data,
    });

    private static string? ValidateRecall(string type, string? action) =>
        (type, action) is (_, null) or ("scene", "active" or "static" or "dynamic_palette") or ("smart_scene", "activate" or "deactivate") ? null : "recall.action is not valid";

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

    private RequestDelegate RequireKey(RequestDelegate next) => context =>
        pairing.Knows(context.Request.Headers["hue-application-key"]) ? next(context) : Traffic.Page(StatusCodes.Status403Forbidden).ExecuteAsync(context);

    private IResult Get(string? type, string? id)
    {
        var found = home.Find(type, id);
        return id is not null && found.Count == 0 ? Envelope(StatusCodes.Status404NotFound, [], "Not Found") : Envelope(StatusCodes.Status200OK, found);
    }

    private IResult Put(string type, string id, JsonObject command)
    {
        if ((LightRules.Validate(command) ?? ValidateRecall(type, command.Text("recall", "action"))) is { } problem)
        {
            return Envelope(StatusCodes.Status400BadRequest, [], problem);
        }

        if (home.Apply(type, id, command) is not { } doubts)
        {
            return Envelope(StatusCodes.Status404NotFound, [], "Not Found");
        }

        var status = doubts.Count > 0 ? StatusCodes.Status207MultiStatus : StatusCodes.Status200OK;
        return Envelope(status, new JsonArray(new JsonObject { ["rid"] = id, ["rtype"] = type }), doubts);
    }
}
