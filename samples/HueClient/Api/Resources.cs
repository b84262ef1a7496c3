using System.Text.Json.Serialization;

namespace HueClient;

/// <summary>
/// Anything that the bridge has. One of a type that is not listed here is read as just its id. In an event, a resource
/// has only the parts that changed.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type", IgnoreUnrecognizedTypeDiscriminators = true)]
[JsonDerivedType(typeof(Light), "light")]
[JsonDerivedType(typeof(Room), "room")]
[JsonDerivedType(typeof(Zone), "zone")]
[JsonDerivedType(typeof(Scene), "scene")]
[JsonDerivedType(typeof(SmartScene), "smart_scene")]
[JsonDerivedType(typeof(Connectivity), "zigbee_connectivity")]
[JsonDerivedType(typeof(Device), "device")]
[JsonDerivedType(typeof(MotionSensor), "motion")]
internal record Resource(string Id)
{
    /// <summary>Passes over what has no id, and so is of no use.</summary>
    public static IEnumerable<Resource> In(Resource?[]? data) => (data ?? []).OfType<Resource>().Where(resource => resource.Id is not null);

    /// <summary>This resource after an update.</summary>
    public virtual Resource With(Resource update) => this;
}

internal abstract record NamedResource(string Id, Metadata? Metadata) : Resource(Id)
{
    public string Name => Metadata?.Name ?? Id;

    public override Resource With(Resource update) => update is NamedResource { Metadata: { Name: not null } renamed } ? this with { Metadata = renamed } : this;
}

internal sealed record Light(string Id, Metadata? Metadata, Link? Owner, Power? On, Dimming? Dimming, Colour? Color, ColourTemperature? ColorTemperature)
    : NamedResource(Id, Metadata)
{
    public override Resource With(Resource update) => update is not Light changes ? this : (Light)base.With(update) with
    {
        On = changes.On is { On: not null } ? changes.On : On,
        Dimming = changes.Dimming is { Brightness: not null } ? changes.Dimming : Dimming,
        Color = changes.Color is { } colour ? new Colour(colour.Xy ?? Color?.Xy, colour.Gamut ?? Color?.Gamut) : Color,
        ColorTemperature = changes.ColorTemperature is { } white ? white with { MirekSchema = white.MirekSchema ?? ColorTemperature?.MirekSchema } : ColorTemperature,
    };
}

/// <summary>A room's children are devices, and a zone's are lights.</summary>
internal abstract record Group(string Id, Metadata? Metadata, Link?[]? Children, Link?[]? Services) : NamedResource(Id, Metadata)
{
    /// <summary>What switches all of its lights at once. An empty group has none.</summary>
    public string? GroupedLightId => Services?.FirstOrDefault(service => service?.Rtype == "grouped_light")?.Rid;

    public bool Contains(string? id) => id is not null && (Children ?? []).Concat(Services ?? []).Any(link => link?.Rid == id);

    public override Resource With(Resource update) =>
        update is Group changes ? (Group)base.With(update) with { Children = changes.Children ?? Children, Services = changes.Services ?? Services } : this;
}

internal sealed record Room(string Id, Metadata? Metadata, Link?[]? Children, Link?[]? Services) : Group(Id, Metadata, Children, Services);

internal sealed record Zone(string Id, Metadata? Metadata, Link?[]? Children, Link?[]? Services) : Group(Id, Metadata, Children, Services);

internal record Scene(string Id, Metadata? Metadata, Link? Group, SceneStatus? Status) : NamedResource(Id, Metadata)
{
    public virtual bool IsActive => Status?.Active is not (null or "inactive");

    public override Resource With(Resource update) =>
        update is Scene { Status: { Active: not null } status } ? (Scene)base.With(update) with { Status = status } : base.With(update);
}

/// <summary>A scene that changes with the time of day.</summary>
internal sealed record SmartScene(string Id, Metadata? Metadata, Link? Group, string? State) : Scene(Id, Metadata, Group, Status: null)
{
    public override bool IsActive => State == "active";

    public override Resource With(Resource update) => (SmartScene)base.With(update) with { State = (update as SmartScene)?.State ?? State };
}

internal sealed record Device(string Id, Metadata? Metadata) : NamedResource(Id, Metadata);

/// <summary>Whether the bridge can reach a device. If it cannot, the state of the device's lights is only what they were last told.</summary>
internal sealed record Connectivity(string Id, Link? Owner, string? Status) : Resource(Id)
{
    public override Resource With(Resource update) => this with { Status = (update as Connectivity)?.Status ?? Status };
}

internal sealed record MotionSensor(string Id, Link? Owner, bool? Enabled, MotionState? Motion) : Resource(Id)
{
    /// <summary>Null if there is no reading: a disabled sensor goes on to show its last motion. Older firmware sends no report.</summary>
    public bool? IsMoving => Enabled == false ? null : Motion?.MotionReport?.Motion ?? (Motion?.MotionValid == false ? null : Motion?.Motion);

    public override Resource With(Resource update) =>
        update is MotionSensor changes ? this with { Enabled = changes.Enabled ?? Enabled, Motion = changes.Motion ?? Motion } : this;
}
