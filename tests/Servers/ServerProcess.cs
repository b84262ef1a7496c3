using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Plait.Servers;

/// <summary>A server in another process, with a loopback port and a scratch folder that holds cert.pem and key.pem.</summary>
public sealed class ServerProcess : IDisposable
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(30);
    private static int _lastPort = 10_000 + (Environment.ProcessId % 200 * 100);

    private readonly ConcurrentQueue<string> _output = new();
    private Process? _process;

    public ServerProcess()
    {
        TestCertificate.WriteTo(Folder);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("plait-").FullName;

    public int Port { get; } = FindPort();

    public Uri Http => new($"http://127.0.0.1:{Port}");

    public Uri Https => new($"https://127.0.0.1:{Port}");

    /// <summary>Gives the program's path, or null if it is not installed.</summary>
    public static string? Find(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(["/usr/sbin", "/usr/local/sbin"])
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, program + ".exe") })
            .FirstOrDefault(File.Exists);

    public string PathOf(string file) => Path.Combine(Folder, file);

    /// <summary>Runs a command in the scratch folder, and waits until the port takes connections.</summary>
    public async Task<ServerProcess> StartAsync(params IEnumerable<string> command)
    {
        var program = Find(command.First()) ?? throw new FileNotFoundException($"{command.First()} is not installed.");
        var start = new ProcessStartInfo(program, command.Skip(1)) { WorkingDirectory = Folder, RedirectStandardError = true, RedirectStandardOutput = true };

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _process.ErrorDataReceived += (_, line) => _output.Enqueue(line.Data ?? "");
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        for (var waited = Stopwatch.StartNew(); !await IsListeningAsync(); await Task.Delay(20))
        {
            if (_process.HasExited || waited.Elapsed > StartTimeout)
            {
                Dispose();
                throw new InvalidOperationException($"{program} did not start:\n{string.Join('\n', _output)}");
            }
        }

        return this;
    }

    public void Dispose()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;

        if (Directory.Exists(Folder))
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    /// <summary>Below the range that the system hands out, so that nothing takes the port before the server binds it.</summary>
    private static int FindPort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Try the next.
            }
        }
    }

    private async Task<bool> IsListeningAsync()
    {
        using var client = new TcpClient(AddressFamily.InterNetwork);

        try
        {
            await client.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
