using System.Globalization;
using Plait.Servers;

namespace Benchmarks;

/// <summary>Long bodies over TLS.</summary>
internal static class Transfers
{
    private const int Mebibytes = 1024;
    private const long Length = Mebibytes * (1L << 20);

    public static async Task DownloadAsync()
    {
        using var nginx = await OutsideServers.StartNginxAsync("", Cores.ServerLauncher);
        using var clients = new Clients(nginx.Https);
        CreateBlob(nginx);

        Contender Downloader(string name, Func<Task<Stream>> download) => new(name, async () =>
        {
            await using var body = await download();
            return Expect(Length, await CountAsync(body)) >> 20;
        });

        await Rounds.CompareAsync("1 GiB down", "MiB", Rounds.Few, Downloader("Plait", clients.Plait.Download), Downloader("HttpClient", clients.ByHand.Download));
    }

    public static async Task UploadAsync()
    {
        using var kestrel = await KestrelServer.StartAsync();
        using var clients = new Clients(kestrel.Https);
        var path = CreateBlob(kestrel);

        Contender Uploader(string name, Func<Stream, Task<string>> upload) => new(name, async () =>
        {
            await using var file = File.OpenRead(path);
            return Expect(Length, long.Parse(await upload(file), CultureInfo.InvariantCulture)) >> 20;
        });

        await Rounds.CompareAsync("1 GiB up", "MiB", Rounds.Few, Uploader("Plait", clients.Plait.Upload), Uploader("HttpClient", clients.ByHand.Upload));
    }

    public static async Task<long> CountAsync(Stream body)
    {
        var buffer = new byte[64 * 1024];
        var total = 0L;

        while (await body.ReadAsync(buffer) is > 0 and var count)
        {
            total += count;
        }

        return total;
    }

    private static string CreateBlob(ServerProcess server)
    {
        using var file = File.Create(server.PathOf("blob"));
        file.SetLength(Length);
        return file.Name;
    }

    public static long Expect(long expected, long actual) => actual == expected ? actual : throw new InvalidOperationException($"{actual} came in place of {expected}.");
}
