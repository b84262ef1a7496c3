namespace HueClient;

/// <summary>The bridge's resources as last heard of: fetched whole, and then kept up by events.</summary>
internal sealed class Home(IEnumerable<Resource> resources)
{
    private readonly Dictionary<string, Resource> _byId = resources.DistinctBy(resource => resource.Id).ToDictionary(resource => resource.Id);

    /// <summary>By room and then by name, with those in no room last.</summary>
    public IEnumerable<Light> Lights => All<Light>()
        .OrderBy(light => RoomOf(light) is null)
        .ThenBy(light => RoomOf(light)?.Name, Names.Order)
        .ThenBy(light => light.Name, Names.Order);

    public IEnumerable<Scene> Scenes => All<Scene>().OrderBy(scene => GroupOf(scene)?.Name, Names.Order).ThenBy(scene => scene.Name, Names.Order);

    public static async Task<Home> FetchAsync(IHueBridge hue, CancellationToken cancellation)
    {
        var reply = await hue.GetResources(cancellation);

        return reply.Data is null || (reply.Data is [] && reply.Reasons.Count > 0)
            ? throw new CommandException(ExitCode.Failed, $"The bridge lists nothing.{Failures.Quote(reply.Reasons)}")
            : new Home(Resource.In(reply.Data));
    }

    public IEnumerable<T> All<T>() => _byId.Values.OfType<T>();

    public Resource? Find(string? id) => _byId.GetValueOrDefault(id ?? "");

    public Room? RoomOf(Light light) => All<Room>().FirstOrDefault(room => Holds(room, light));

    public Group? GroupOf(Scene scene) => Find(scene.Group?.Rid) as Group;

    public Device? DeviceOf(Light light) => Find(light.Owner?.Rid) as Device;

    public bool CanReach(Link? device) => device is null || !All<Connectivity>().Any(link => link.Status is not (null or "connected") && link.Owner?.Rid == device.Rid);

    public List<Light> LightsOf(Group group) => [.. Lights.Where(light => Holds(group, light))];

    /// <summary>The name with that of its room in front, which tells two of one name apart.</summary>
    public string FullName(NamedResource resource) => FullName(resource, resource.Name);

    public string FullName(NamedResource resource, string name) =>
        (resource is Light light ? RoomOf(light) : resource is Scene scene ? GroupOf(scene) : null) is { } group ? $"{group.Name}/{name}" : name;

    /// <summary>Merges an event in, and gives the resources that it changed, as they are now.</summary>
    public List<Resource> Apply(HueEvent @event)
    {
        var changed = new List<Resource>();

        foreach (var news in Resource.In(@event.Data))
        {
            var known = Find(news.Id);

            if (@event.Type == "delete" && known is not null)
            {
                _byId.Remove(known.Id);
                changed.Add(known);
            }
            else if (@event.Type is "add" or "update" && (known?.With(news) ?? (@event.Type == "add" ? news : null)) is { } now && now != known)
            {
                _byId[now.Id] = now;
                changed.AddRange(now is Connectivity link ? Lights.Where(light => light.Owner == link.Owner) : [now]);
            }
        }

        return changed;
    }

    private static bool Holds(Group group, Light light) => group.Contains(light.Id) || group.Contains(light.Owner?.Rid);
}
