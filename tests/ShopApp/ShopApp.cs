namespace Plait.Docs;

public sealed class ShopApp
{
    public static void Main(string[] args)
    {
        var builder = WebApplication.CreateSlimBuilder(args);
        builder.Logging.SetMinimumLevel(LogLevel.Warning);

        var app = builder.Build();
        Map(app);
        app.Lifetime.ApplicationStarted.Register(() => Console.WriteLine($"The pet shop is at {app.Urls.FirstOrDefault()}"));
        app.Run();
    }

    public static void Map(WebApplication app)
    {
        app.MapGet("/pets/{id}", (int id, string? coat) => new { id, name = $"Rex {coat}".Trim() });
        app.MapGet("/arrivals", () => Results.ServerSentEvents(AsyncEnumerable.Repeat(new { id = 8, name = "Tom" }, 1)));
    }
}
