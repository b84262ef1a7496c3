using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Http;
using Microsoft.Extensions.Options;
using Plait.Calls;

namespace Plait.DependencyInjection;

/// <summary>One call of AddPlaitClient, and the services that it stands for.</summary>
internal sealed class ClientRegistration(Type api, Func<IServiceProvider, ApiOptions>? createOptions)
{
    /// <summary>What an HttpClient's timeout is until somebody sets it. It is a tick off, so that setting the default shows too.</summary>
    private static readonly TimeSpan Untouched = TimeSpan.FromSeconds(100) + TimeSpan.FromTicks(1);

    public Type Api => api;

    public Func<IServiceProvider, ApiOptions>? CreateOptions { get; private set; } = createOptions;

    public Uri? BaseAddress { get; init; }

    public IConfiguration? Configuration { get; init; }

    /// <summary>That of its HttpClient and of its settings.</summary>
    public string Name { get; private set; } = "";

    private object? ServiceKey { get; set; }

    public IHttpClientBuilder AddTo(IServiceCollection services, object? serviceKey)
    {
        ArgumentNullException.ThrowIfNull(services);

        // These two need no container, so they fail at the line that is wrong.
        ClientClass.Of(api);

        if (BaseAddress is not null && !ClientSettings.HasHttpScheme(new BaseAddress(BaseAddress, takesAnyScheme: true).Uri))
        {
            throw new ArgumentException($"The scheme of the base address is '{BaseAddress.Scheme}', and not http, https, ws, wss, or two joined by '+'.");
        }

        var earlier = services.Where(service => service.ServiceType == typeof(ClientRegistration)).Select(service => (ClientRegistration)service.ImplementationInstance!).ToList();
        var isRegistered = services.Any(service => service.ServiceType == api && Equals(service.ServiceKey, serviceKey));

        // One with an address of its own is a new client, as the other's token and handlers are not for that address.
        if (isRegistered && BaseAddress is null && Configuration is null && earlier.FindLast(other => other.Api == api && Equals(other.ServiceKey, serviceKey)) is { } same)
        {
            same.CreateOptions = CreateOptions ?? same.CreateOptions;
            return services.AddHttpClient(same.Name);
        }

        ServiceKey = serviceKey;
        Name = FindName([.. earlier.Select(other => other.Name)]);
        services.AddSingleton(this);
        services.TryAddSingleton<SharedTransport>();
        services.AddOptions<ClientSettings>(Name).Configure<IServiceProvider>((settings, root) => settings.Load(this, root)).ValidateOnStart();
        services.Add(ServiceDescriptor.KeyedTransient(api, serviceKey, (provider, _) => CreateClient(provider)));

        // First, so that whatever the application sets for this client or for all comes after.
        services.AddOptions<HttpClientFactoryOptions>(Name).Configure<IServiceProvider>((factory, root) =>
        {
            factory.HttpClientActions.Insert(0, http => http.Timeout = Untouched);
            factory.HttpMessageHandlerBuilderActions.Insert(0, handlers => UseRuntime(handlers, root));
        });

        // The address outranks a default for all clients, which would send this one's token elsewhere.
        var builder = services.AddHttpClient(Name, (root, http) => http.BaseAddress = SettingsIn(root).BaseAddress ?? http.BaseAddress);

        // The factory's own loggers write each URL, with the arguments in its path.
        return builder.RemoveAllLoggers();
    }

    /// <summary>The factory calls its typed clients by their bare names, which two namespaces may share.</summary>
    private string FindName(HashSet<string> taken)
    {
        var name = ServiceKey is null ? $"Plait.{api.Name}" : $"Plait.{api.Name}:{ServiceKey}";
        return Enumerable.Range(1, taken.Count + 1).Select(count => count == 1 ? name : $"{name}#{count}").First(candidate => !taken.Contains(candidate));
    }

    private ClientSettings SettingsIn(IServiceProvider provider) => provider.GetRequiredService<IOptionsMonitor<ClientSettings>>().Get(Name);

    /// <summary>The handler is replaced every few minutes, and the transport with its connections is not.</summary>
    private void UseRuntime(HttpMessageHandlerBuilder handlers, IServiceProvider root)
    {
        if (SettingsIn(root).Options.Runtime is { } runtime)
        {
            handlers.PrimaryHandler = new Http2Handler(runtime);
        }
    }

    private object CreateClient(IServiceProvider provider)
    {
        var settings = SettingsIn(provider);
        var http = provider.GetRequiredService<IHttpClientFactory>().CreateClient(Name);

        if (http.Timeout != Untouched)
        {
            return PlaitClient.For(api, http, settings.Options);
        }

        // The HttpClient's default would cut a longer timeout of the options or of a method short.
        http.Timeout = Timeout.InfiniteTimeSpan;
        return PlaitClient.For(api, http, settings.OptionsWithTimeout);
    }
}
