using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Plait.Calls;
using Plait.CompilerServices;

namespace Plait.DependencyInjection;

/// <summary>The address and options of one registered client, which are made and checked once.</summary>
internal sealed class ClientSettings
{
    public Uri? BaseAddress { get; private set; }

    /// <summary>For an HttpClient whose timeout the application has set.</summary>
    public ApiOptions Options { get; private set; } = null!;

    /// <summary>For any other.</summary>
    public ApiOptions OptionsWithTimeout { get; private set; } = null!;

    /// <exception cref="OptionsValidationException">A setting is missing or wrong.</exception>
    public void Load(ClientRegistration client, IServiceProvider root)
    {
        var given = client.CreateOptions?.Invoke(root) ?? ApiOptions.Default;
        var log = new CallLog(root.GetRequiredService<ILoggerFactory>().CreateLogger($"Plait.{client.Api.Name}"));

        try
        {
            if (given.Transport is HttpClientTransport)
            {
                throw new ArgumentException("Its Transport is an HttpClientTransport, but its HttpClient comes from the factory.");
            }

            // A browser has only fetch.
            var runtime = OperatingSystem.IsBrowser() ? null : given.Transport as Http2Transport ?? root.GetRequiredService<SharedTransport>().Transport;

            BaseAddress = client.Configuration is { } section ? ReadAddress(section) : client.BaseAddress;
            Options = given.With(runtime, log, ReadTimeout(client.Configuration), ReadHeaders(client.Configuration, given));
            OptionsWithTimeout = Options.With(runtime, log, Options.Timeout, Options.Headers);

            foreach (var (name, value) in Options.Headers)
            {
                HeaderBuilder.Replace(new(), name, value, nameof(ApiOptions.Headers));
            }
        }
        catch (ArgumentException error)
        {
            throw new OptionsValidationException(client.Name, typeof(ApiOptions), [$"The client of {client.Api.Name} has a wrong setting. {error.Message}"]);
        }
    }

    /// <summary>A message names the key and not its value, which may be a secret.</summary>
    private static Uri ReadAddress(IConfiguration configuration)
    {
        var setting = configuration.GetSection(nameof(BaseAddress));

        if (string.IsNullOrWhiteSpace(setting.Value))
        {
            throw new ArgumentException($"'{setting.Path}' is missing from the configuration.");
        }

        return Uri.TryCreate(setting.Value, UriKind.Absolute, out var address) && HasHttpScheme(address)
            ? new BaseAddress(address, takesAnyScheme: true).Uri
            : throw new ArgumentException($"'{setting.Path}' must be an absolute address, such as https://api.example.com.");
    }

    /// <summary>Service discovery has schemes such as <c>https+http</c>.</summary>
    public static bool HasHttpScheme(Uri address) => address.Scheme.Split('+').Any(scheme => scheme is "http" or "https" or "ws" or "wss");

    /// <summary>A bare number would be days to TimeSpan.</summary>
    private static TimeSpan? ReadTimeout(IConfiguration? configuration) => configuration?.GetSection(nameof(ApiOptions.Timeout)) switch
    {
        null or { Value: null or "" } => null,
        { Value: var text } when text.Contains(':', StringComparison.Ordinal) && TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var timeout) => timeout,
        var setting => throw new ArgumentException($"'{setting.Path}' must be a time span, such as 00:00:30."),
    };

    private static Dictionary<string, string> ReadHeaders(IConfiguration? configuration, ApiOptions given)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);

        foreach (var (name, value) in given.Headers)
        {
            headers[name] = value;
        }

        foreach (var header in configuration?.GetSection(nameof(ApiOptions.Headers)).GetChildren() ?? [])
        {
            headers[header.Key] = header.Value ?? throw new ArgumentException($"'{header.Path}' must be a text.");
        }

        return headers;
    }
}
