using System.Text.Json.Nodes;

namespace HueEmulator;

/// <summary>A small made-up home, with one lamp of each kind and one that cannot be reached.</summary>
internal sealed class BuiltInHome
{
    private const string Dimmable = """ "dimming": {"brightness": 60.0} """;

    private const string White = Dimmable + """
        , "color_temperature": {"mirek": 366, "mirek_valid": true, "mirek_schema": {"mirek_minimum": 153, "mirek_maximum": 454}}
        """;

    private const string Colour = Dimmable + """
        , "color_temperature": {"mirek": null, "mirek_valid": false, "mirek_schema": {"mirek_minimum": 153, "mirek_maximum": 500}}
        , "color": {"xy": {"x": 0.56, "y": 0.40}, "gamut_type": "C",
                    "gamut": {"red": {"x": 0.6915, "y": 0.3083}, "green": {"x": 0.17, "y": 0.7}, "blue": {"x": 0.1532, "y": 0.0475}}}
        """;

    private readonly JsonArray _resources = [];

    public static JsonArray Create()
    {
        var home = new BuiltInHome();
        var reading = home.AddLight("Reading lamp", isOn: false, Colour);
        var shelf = home.AddLight("Shelf", isOn: true, Colour);
        var ceiling = home.AddLight("Ceiling", isOn: true, White);
        var hall = home.AddLight("Hall light", isOn: false, Dimmable);
        home.AddLight("Porch", isOn: false, """ "mode": "normal" """, status: "connectivity_issue");

        var sensor = home.AddDevice("Hall sensor");
        home.Add("motion", $$$""" "owner": {{{sensor}}}, "enabled": true, "motion": {"motion": false, "motion_valid": true} """);

        var living = home.AddRoom("Living room", reading.Device, shelf.Device);
        var kitchen = home.AddRoom("Kitchen", ceiling.Device);
        var entrance = home.AddRoom("Hall", hall.Device, sensor);

        home.AddScene("Evening", living, """{"on": {"on": true}, "dimming": {"brightness": 30.0}, "color": {"xy": {"x": 0.45, "y": 0.24}}}""", reading.Light, shelf.Light);
        home.AddScene("Bright", living, """{"on": {"on": true}, "dimming": {"brightness": 100.0}, "color_temperature": {"mirek": 233}}""", reading.Light, shelf.Light);
        home.AddScene("Bright", kitchen, """{"on": {"on": true}, "dimming": {"brightness": 100.0}}""", ceiling.Light);
        home.Add("grouped_motion", $$""" "owner": {{entrance}}, "enabled": true """);
        return home._resources;
    }

    private static string Named(string name) => $$""" "metadata": {"name": "{{name}}"} """;

    /// <summary>Returns a link to the resource, as JSON.</summary>
    private string Add(string type, string members)
    {
        var id = $"{_resources.Count + 1:x8}-0000-4000-8000-000000000000";
        _resources.Add(JsonNode.Parse($$"""{"id": "{{id}}", "type": "{{type}}", {{members}}}"""));
        return $$"""{"rid": "{{id}}", "rtype": "{{type}}"}""";
    }

    private string AddDevice(string name) => Add("device", Named(name));

    private (string Device, string Light) AddLight(string name, bool isOn, string capabilities, string status = "connected")
    {
        var device = AddDevice(name);
        Add("zigbee_connectivity", $$""" "owner": {{device}}, "status": "{{status}}" """);
        return (device, Add("light", $$"""{{Named(name)}}, "owner": {{device}}, "on": {"on": {{(isOn ? "true" : "false")}}}, {{capabilities}}"""));
    }

    private string AddRoom(string name, params string[] devices)
    {
        var room = Add("room", $$"""{{Named(name)}}, "children": [{{string.Join(',', devices)}}]""");
        var group = Add("grouped_light", $$""" "owner": {{room}} """);
        _resources[^2]!["services"] = JsonNode.Parse($"[{group}]");
        return room;
    }

    private void AddScene(string name, string room, string action, params string[] lights)
    {
        var actions = string.Join(',', lights.Select(light => $$"""{"target": {{light}}, "action": {{action}}}"""));
        Add("scene", $$"""{{Named(name)}}, "group": {{room}}, "status": {"active": "inactive"}, "actions": [{{actions}}]""");
    }
}
