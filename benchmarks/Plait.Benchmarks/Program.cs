using Benchmarks;
using Plait.Servers;

const string Alone = "--alone";

var benchmarks = new Dictionary<string, Func<Task>>
{
    ["page"] = Pages.GetAsync,
    ["page-post"] = Pages.PostAsync,
    ["get"] = SmallCalls.GetAsync,
    ["post"] = SmallCalls.PostAsync,
    ["httpclient"] = SmallCalls.ThroughHttpClientAsync,
    ["factory"] = SmallCalls.ThroughFactoryAsync,
    ["http11"] = SmallCalls.Http11Async,
    ["latency"] = SmallCalls.LatencyAsync,
    ["down"] = Transfers.DownloadAsync,
    ["up"] = Transfers.UploadAsync,
    ["events"] = EventStreams.PetsAsync,
    ["ticks"] = EventStreams.TicksAsync,
    ["grpc"] = UnaryGrpc.RunAsync,
    ["streams"] = OpenStreams.RunAsync,
    ["cold"] = Startup.OnTheJitAsync,
    ["startup"] = Startup.NativeAsync,
    ["compiler"] = CompilerTime.RunAsync,
    ["import"] = Importing.RunAsync,
};

if (args is [KestrelServer.Command, var port])
{
    await KestrelServer.ServeAsync(port);
    return 0;
}

Rounds.IsAlone = args.Contains(Alone);
var names = Array.FindAll(args, argument => argument != Alone);

if (!names.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name any of these benchmarks, or none for all: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

if (ServerProcess.Find("nginx") is null)
{
    Console.Error.WriteLine("The benchmarks need nginx.");
    return 1;
}

if (!Cores.ArePinned)
{
    Console.WriteLine($".NET {Environment.Version}; client and server {(Cores.CanBePinned ? "have a core each" : "are not pinned to cores")}.");
}

foreach (var name in names.Length > 0 ? names : [.. benchmarks.Keys])
{
    // A tool and a build have no server to share the machine with.
    if (!Cores.CanBePinned || name == "import")
    {
        await benchmarks[name]();

        // Leaves the finished benchmark's stack, which holds on to its memory.
        await Task.Yield();
    }
    else if (Cores.RunPinned(Rounds.IsAlone ? [Alone, name] : [name]) is not 0 and var exitCode)
    {
        return exitCode;
    }
}

return 0;
