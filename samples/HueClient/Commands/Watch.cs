using Spectre.Console;

namespace HueClient;

/// <summary>Follows the home. On a terminal it is a live table, and otherwise a line for each change.</summary>
internal sealed class Watch(IHueBridge hue, Terminal terminal, TimeProvider time)
{
    private Home _home = new([]);

    public Task RunAsync(bool asJson, CancellationToken cancellation)
    {
        if (terminal.Rich is not { } console || asJson)
        {
            return FollowAsync(changed => changed.ForEach(resource => Print(resource, asJson)), terminal.Warn, cancellation);
        }

        return console.Live(Text.Empty).StartAsync(live =>
        {
            return FollowAsync(changed => Draw(changed.Select(Describe).LastOrDefault(line => line is not null) ?? "Watching."), Draw, cancellation);

            void Draw(string status) => live.UpdateTarget(new Rows(LightView.List(_home).ToTable(), new Text($"{Terminal.Clean(status)}  (Ctrl+C stops)", Color.Grey)));
        });
    }

    private Task FollowAsync(Action<List<Resource>> onChanged, Action<string> onTrouble, CancellationToken cancellation)
    {
        return new Patience(onTrouble, time).FollowAsync(hue, async token => onChanged(await RefetchAsync(token)), Merge, cancellation);

        Task Merge(HueEvent[] batch)
        {
            onChanged([.. batch.SelectMany(_home.Apply)]);
            return Task.CompletedTask;
        }
    }

    /// <summary>Gives the lights that are not as they were.</summary>
    private async Task<List<Resource>> RefetchAsync(CancellationToken cancellation)
    {
        var before = _home;
        _home = await Home.FetchAsync(hue, cancellation);
        var changed = _home.Lights.Where(light => light != before.Find(light.Id) || _home.CanReach(light.Owner) != before.CanReach(light.Owner));
        return [.. changed, .. before.Lights.Where(light => _home.Find(light.Id) is null)];
    }

    private void Print(Resource resource, bool asJson)
    {
        if (asJson && resource is Light light)
        {
            terminal.WriteJson(_home.Find(light.Id) is null ? new Removal(light.Id) : LightView.Of(light, _home));
        }
        else if (!asJson && Describe(resource) is { } line)
        {
            terminal.Say(line);
        }
    }

    private string? Describe(Resource resource) => resource switch
    {
        NamedResource gone when _home.Find(gone.Id) is null => $"{gone.Name}: removed",
        Light light => LightView.Of(light, _home).ToString(),
        Scene { IsActive: true } scene => $"{_home.FullName(scene)}: recalled",
        MotionSensor { IsMoving: { } isMoving } sensor => $"{(_home.Find(sensor.Owner?.Rid) as Device)?.Name ?? "A sensor"}: {(isMoving ? "motion" : "quiet")}",
        _ => null,
    };
}
