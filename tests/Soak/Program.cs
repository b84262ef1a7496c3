using System.Globalization;
using Plait;
using Plait.Servers;
using Plait.Soak;

if (args is ["serve", var port])
{
    await EchoServer.RunAsync(int.Parse(port, CultureInfo.InvariantCulture));
    return 0;
}

var callCount = args is [var calls, ..] ? int.Parse(calls, CultureInfo.InvariantCulture) : 1_000_000;
var cycleCount = callCount / 100;

using var server = new ServerProcess();
await server.StartAsync(Environment.ProcessPath!, "serve", $"{server.Port}");

var options = new Http2Options { Tls = TestCertificate.Trust() };
await using var transport = new Http2Transport(options);
var mix = new Calls(new EchoClient(server.Https, new ApiOptions { Transport = transport }));
var footprints = new List<Footprint>();

// The first step fills the pools, and is what the others are compared with.
for (var step = 0; step < 10; step++)
{
    await mix.RunAsync(step * callCount / 10, callCount / 10);
    await MeasureAsync($"{(step + 1) * callCount / 10:N0} calls");
}

for (var cycle = 1; cycle <= cycleCount; cycle++)
{
    await ConnectCallAndCloseAsync(cycle);

    if (cycle % (cycleCount / 5) == 0)
    {
        await MeasureAsync($"{cycle:N0} TLS connections");
    }
}

foreach (var (outcome, count) in mix.Outcomes.OrderByDescending(entry => entry.Value))
{
    Console.WriteLine($"{count,10:N0} {outcome}");
}

var passed = !mix.Outcomes.ContainsKey("WRONG") && footprints.TrueForAll(footprint => footprint.IsFlatSince(footprints[0]));
Console.WriteLine(passed ? "Passed." : "FAILED.");
return passed ? 0 : 1;

async Task ConnectCallAndCloseAsync(int number)
{
    await using var brief = new Http2Transport(options);
    var answer = await new EchoClient(server.Https, new ApiOptions { Transport = brief }).Echo(number, CancellationToken.None);
    mix.Outcomes.AddOrUpdate(answer == number ? "right, on a new connection" : "WRONG", 1, (_, seen) => seen + 1);
}

async Task MeasureAsync(string after)
{
    // A stream that has leaked would keep its connection from ever being idle.
    using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));

    while (transport.GetConnections().Count > 0)
    {
        transport.CloseIdleConnections();
        await Task.Delay(10, patience.Token);
    }

    footprints.Add(Footprint.Measure());
    Console.WriteLine($"After {after}: {footprints[^1]}");
}
