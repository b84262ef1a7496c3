using HueClient;

if (args is not ["demo"])
{
    Console.Error.WriteLine("Usage: HueClient demo");
    return 2;
}

await Demo.RunAsync(Console.Out, CancellationToken.None);
return 0;
