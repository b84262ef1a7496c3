namespace HueClient;

/// <summary>The commands that look at the home or change it, and then end.</summary>
internal sealed class HomeCommands(IHueBridge hue, Terminal terminal)
{
    public async Task ListLightsAsync(bool asJson, CancellationToken cancellation)
    {
        var home = await Home.FetchAsync(hue, cancellation);

        if (asJson)
        {
            terminal.WriteJson(home.Lights.Select(light => LightView.Of(light, home)));
        }
        else
        {
            terminal.Show(LightView.List(home));
        }
    }

    public async Task ListScenesAsync(bool asJson, CancellationToken cancellation)
    {
        var home = await Home.FetchAsync(hue, cancellation);
        var scenes = home.Scenes.Select(scene => new SceneView(scene.Id, scene.Name, home.GroupOf(scene)?.Name, scene.IsActive));

        if (asJson)
        {
            terminal.WriteJson(scenes);
        }
        else
        {
            terminal.Show(new Listing(["Room", "Scene", "State"], [.. scenes.Select(scene => new Cell[] { scene.Room ?? "", scene.Name, scene.Active ? "active" : "" })]));
        }
    }

    public async Task RecallSceneAsync(string name, CancellationToken cancellation)
    {
        var home = await Home.FetchAsync(hue, cancellation);
        var scene = Names.Pick(home, home.Scenes, name, "scene");

        var recalling = scene is SmartScene
            ? hue.SetSmartScene(scene.Id, new SceneCommand(new Recall("activate")), cancellation)
            : hue.SetScene(scene.Id, new SceneCommand(new Recall("active")), cancellation);

        terminal.WarnOfDoubts(scene.Name, await recalling);
        terminal.Say($"Recalled {home.FullName(scene)}.");
    }

    public async Task SetAsync(string name, Wish wish, CancellationToken cancellation)
    {
        var home = await Home.FetchAsync(hue, cancellation);
        var target = Names.Pick(home, home.Lights.Concat<NamedResource>(home.All<Group>()), name, "light, room or zone");

        await SetAsync(home, target, wish, cancellation);
        terminal.Say($"Set {target.Name}.");
    }

    public async Task SetAsync(Home home, NamedResource target, Wish wish, CancellationToken cancellation)
    {
        var lights = target is Group group ? home.LightsOf(group) : [(Light)target];

        if (lights.TrueForAll(light => wish.FindLack(light) is not null))
        {
            throw new CommandException(ExitCode.Usage, lights is [var first, ..] ? $"{target.Name} {wish.FindLack(first)}." : $"{target.Name} has no lights.");
        }

        // One command to the group makes its lights change together.
        if (target is Group { GroupedLightId: { } groupId } && !wish.DependsOnLamp)
        {
            terminal.WarnOfDoubts(target.Name, await hue.SetGroup(groupId, wish.ForGroup(), cancellation));
            return;
        }

        foreach (var light in lights)
        {
            var command = wish.For(light);
            WarnOfShortfall(light, wish, command);
            terminal.WarnOfDoubts(light.Name, await hue.SetLight(light.Id, command, cancellation));
        }
    }

    private void WarnOfShortfall(Light light, Wish wish, LightCommand command)
    {
        if (wish.FindLack(light) is { } lack)
        {
            terminal.Warn($"{light.Name} {lack}.");
        }
        else if (command.ColorTemperature?.Mirek is { } mirek && Math.Abs((1e6 / wish.Kelvin!.Value) - mirek) > 1)
        {
            terminal.Warn($"{light.Name} goes only to {Colours.ToKelvin(mirek)} K.");
        }
    }
}
