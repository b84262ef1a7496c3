using Benchmarks;
using Plait.Servers;

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["get"] = SmallCalls.GetAsync,
    ["post"] = SmallCalls.PostAsync,
    ["latency"] = SmallCalls.LatencyAsync,
    ["down"] = Transfers.DownloadAsync,
    ["up"] = Transfers.UploadAsync,
    ["events"] = Transfers.EventsAsync,
    ["grpc"] = UnaryGrpc.RunAsync,
    ["streams"] = OpenStreams.RunAsync,
    ["startup"] = Startup.RunAsync,
    ["compiler"] = CompilerTime.RunAsync,
};

if (args is [KestrelServer.Command, var port])
{
    await KestrelServer.ServeAsync(port);
    return 0;
}

if (!args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name any of these benchmarks, or none for all: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

if (ServerProcess.Find("nginx") is null)
{
    Console.Error.WriteLine("The benchmarks need nginx.");
    return 1;
}

if (Cores.RunPinned(args) is { } exitCode)
{
    return exitCode;
}

Console.WriteLine($".NET {Environment.Version}; client and server {(Cores.ArePinned ? "have a core each" : "are not pinned to cores")}.");

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    await benchmarks[name]();
}

return 0;
