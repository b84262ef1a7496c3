using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Plait.Tests;

public sealed class DependencyInjectionTests() : ClientSuite(Way.Http2)
{
    private readonly ServiceCollection _services = [];

    [Fact]
    public async Task Neither_a_typed_client_of_the_same_name_nor_a_default_takes_the_address()
    {
        var other = await StartServerAsync();
        _services.AddPlaitClient<IAnywhere>(Address, _ => Options);
        _services.AddHttpClient(nameof(IAnywhere), http => http.BaseAddress = other);
        _services.ConfigureHttpClientDefaults(all => all.ConfigureHttpClient(http => http.BaseAddress = other));
        await using var provider = _services.BuildServiceProvider();

        await provider.GetRequiredService<IAnywhere>().List();

        Assert.Equal(Address.Authority, Last["host"]);
        Assert.Throws<ArgumentException>(() => _services.AddPlaitClient<IAnywhere>(new Uri("htps://localhost")));
    }

    [Fact]
    public async Task Each_client_has_its_own_options_which_are_made_once()
    {
        var made = 0;
        _services.AddSingleton(new ApiOptions { Headers = new Dictionary<string, string> { ["authorization"] = "stray" } });
        _services.AddPlaitClient<IAnywhere>(Address, _ => WithToken($"a{++made}"));
        _services.AddPlaitClient<IStreams>(Address, _ => WithToken("b"));
        _services.AddKeyedPlaitClient<IAnywhere>(1, Address, _ => WithToken("number"));
        _services.AddKeyedPlaitClient<IAnywhere>("1", Address, _ => WithToken("text"));
        await using var provider = Build();

        await provider.GetRequiredService<IAnywhere>().List();
        await provider.GetRequiredService<IStreams>().Plain();
        await provider.GetRequiredKeyedService<IAnywhere>(1).List();
        await provider.GetRequiredKeyedService<IAnywhere>("1").List();
        await provider.GetRequiredService<IAnywhere>().List();

        Assert.Equal(["Bearer a1", "Bearer b", "Bearer number", "Bearer text", "Bearer a1"], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task A_second_registration_changes_the_first_unless_it_has_an_address()
    {
        _services.AddPlaitClient<IAnywhere>(Address, _ => WithToken("a"));
        _services.AddPlaitClient<IAnywhere>().ConfigureHttpClient(http => http.DefaultRequestHeaders.Add("X-Test", "1"));
        _services.AddKeyedPlaitClient<IAnywhere>(1, Address, _ => WithToken("b"));
        _services.AddKeyedPlaitClient<IAnywhere>(1, Address, _ => Options);
        await using var provider = Build();

        await provider.GetRequiredService<IAnywhere>().List();
        await provider.GetRequiredKeyedService<IAnywhere>(1).List();

        Assert.Equal([("Bearer a", "1"), (null, null)], Requests.Select(request => (request["authorization"], request["x-test"])));
    }

    [Fact]
    public async Task A_client_that_was_removed_can_be_added_anew()
    {
        _services.AddPlaitClient<IAnywhere>(Address, _ => WithToken("a"));
        _services.RemoveAll<IAnywhere>();
        _services.AddPlaitClient<IAnywhere>(_ => Options).ConfigureHttpClient(http => http.BaseAddress = Address);
        await using var provider = Build();

        await provider.GetRequiredService<IAnywhere>().List();

        Assert.Null(Last["authorization"]);
    }

    [Fact]
    public async Task A_link_to_the_server_behind_a_service_keeps_the_token_and_any_other_does_not()
    {
        var other = await StartServerAsync();
        _services.AddSingleton<IConfiguration>(new ConfigurationBuilder().AddInMemoryCollection([new("Services:stock:https:0", $"{Address}")]).Build());
        _services.AddServiceDiscovery();
        _services.AddPlaitClient<Lists.IPagedLists>(new Uri("https+http://stock"), _ => WithToken("t")).AddServiceDiscovery();
        await using var provider = Build();

        Respond = context =>
        {
            context.Response.Headers.Location = "/v2/list";
            context.Response.Headers.Link = Requests.Count switch
            {
                2 => "<list?p=2>; rel=next",
                3 => $"<{Address}v2/list?p=3>; rel=next",
                4 => $"<{other}away>; rel=next",
                _ => "",
            };

            return Answer(context, Requests.Count == 1 ? 307 : 200, "application/json", Bytes.Of("[]"));
        };

        await provider.GetRequiredService<Lists.IPagedLists>().ByLink().CountAsync();

        Assert.Equal(["/bare", "/v2/list", "/v2/list?p=2", "/v2/list?p=3", "/away"], Requests.Select(request => request.Target));
        Assert.Equal(["Bearer t", "Bearer t", "Bearer t", "Bearer t", null], Requests.Select(request => request["authorization"]));
    }

    [Fact]
    public async Task A_link_keeps_the_token_under_a_handler_that_adds_to_the_query()
    {
        _services.AddSingleton<IConfiguration>(new ConfigurationBuilder().AddInMemoryCollection([new("Services:stock:https:0", $"{Address}")]).Build());
        _services.AddServiceDiscovery();
        _services.AddPlaitClient<Lists.IPagedLists>(new Uri("https://stock"), _ => WithToken("t")).AddServiceDiscovery().AddHttpMessageHandler(() => new Versioning());
        await using var provider = Build();

        Respond = context =>
        {
            context.Response.Headers.Link = Requests.Count == 1 ? "</more>; rel=next" : "";
            return Answer(context, 200, "application/json", Bytes.Of("[]"));
        };

        await provider.GetRequiredService<Lists.IPagedLists>().ByLink().CountAsync();

        Assert.Equal(("/more?v=2", "Bearer t"), (Last.Target, Last["authorization"]));
    }

    [Fact]
    public async Task The_configuration_gives_address_timeout_and_headers()
    {
        var clock = new ManualClock();
        var section = Section(("BaseAddress", $"{Address}v1"), ("Timeout", "00:10:00"), ("Headers:X-Tenant", "north"));
        _services.AddPlaitClient<IAnywhere>(section, _ => new ApiOptions { Transport = Transport, TimeProvider = clock });
        await using var provider = Build();
        Respond = HangAsync;

        var call = provider.GetRequiredService<IAnywhere>().List();
        await Waiting.UntilAsync(() => !Requests.IsEmpty);
        await clock.FireAsync(TimeSpan.FromMinutes(10));

        await Assert.ThrowsAsync<TimeoutException>(() => call.Soon());
        Assert.Equal(("/v1/pets", "north"), (Last.Target, Last["x-tenant"]));
    }

    [Theory]
    [InlineData("Other", "1", "'Pets:BaseAddress' is missing")]
    [InlineData("BaseAddress", "localhost:5001", "'Pets:BaseAddress' must be an absolute address")]
    [InlineData("BaseAddress", "/v1", "'Pets:BaseAddress' must be an absolute address")]
    [InlineData("BaseAddress", "https://user:secret@shop", "has a user name")]
    [InlineData("Timeout", "30", "'Pets:Timeout' must be a time span")]
    [InlineData("Headers:X-Key", "secret\n", "header 'X-Key'")]
    public async Task A_wrong_setting_fails_at_start_up(string key, string value, string problem)
    {
        _services.AddPlaitClient<IAnywhere>(key is "Other" or "BaseAddress" ? Section((key, value)) : Section(("BaseAddress", "https://shop"), (key, value)));
        await using var provider = Build();

        var error = Assert.Throws<OptionsValidationException>(provider.GetRequiredService<IStartupValidator>().Validate);

        Assert.Contains(problem, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_needs_no_container_fails_where_it_is_registered()
    {
        Assert.Throws<InvalidOperationException>(() => _services.AddPlaitClient<IDisposable>(Address));
        Assert.Throws<ArgumentException>(() => _services.AddPlaitClient<IAnywhere>(new Uri("/v1", UriKind.Relative)));
    }

    [Fact]
    public async Task Connections_outlive_the_handlers()
    {
        var connections = new ConcurrentBag<string>();
        var name = _services.AddPlaitClient<IAnywhere>(Address, _ => Options).Name;
        await using var provider = Build();
        Respond = context => Task.Run(() => connections.Add(context.Connection.Id));

        // As the factory does at the end of each handler's life.
        for (var generation = 0; generation < 3; generation++)
        {
            var builder = provider.GetRequiredService<Microsoft.Extensions.Http.HttpMessageHandlerBuilder>();
            var factory = provider.GetRequiredService<IOptionsMonitor<Microsoft.Extensions.Http.HttpClientFactoryOptions>>().Get(name);
            factory.HttpMessageHandlerBuilderActions.ToList().ForEach(configure => configure(builder));

            Assert.IsType<Http2Handler>(builder.PrimaryHandler);
            using var http = new HttpClient(builder.Build()) { BaseAddress = Address };
            await PlaitClient.For<IAnywhere>(http).List();
        }

        Assert.Single(connections.Distinct());
    }

    [Fact]
    public async Task Service_discovery_and_resilience_run_above_the_runtime()
    {
        _services.AddSingleton<IConfiguration>(new ConfigurationBuilder().AddInMemoryCollection([new("Services:stock:https:0", $"{Address}")]).Build());
        _services.AddServiceDiscovery();
        _services.ConfigureHttpClientDefaults(defaults => defaults.AddServiceDiscovery().AddStandardResilienceHandler(resilience => resilience.Retry.Delay = TimeSpan.Zero));
        _services.AddPlaitClient<IStreams>(new Uri("https+http://stock"), _ => Options);
        await using var provider = Build();
        Respond = context => Answer(context, Requests.Count == 1 ? 503 : 200, "text/event-stream", Bytes.Of("data: done\n\n"));

        Assert.Equal(["done"], await provider.GetRequiredService<IStreams>().Posted("hello").ToListAsync());
        Assert.Equal(["hello", "hello"], Requests.Select(request => request.Body.AsText()));
    }

    [Fact]
    public async Task An_event_stream_outlives_the_timeouts_of_resilience()
    {
        var clock = new ManualClock();
        var isLate = new TaskCompletionSource();
        _services.AddSingleton<TimeProvider>(clock);
        _services.AddPlaitClient<IStreams>(Address, _ => new ApiOptions { Transport = Transport, TimeProvider = clock }).AddStandardResilienceHandler();
        await using var provider = Build();

        Respond = async context =>
        {
            await Answer(context, 200, "text/event-stream", Bytes.Of("data: early\n\n"));
            await isLate.Task;
            await context.Response.WriteAsync("data: late\n\n");
        };

        await using var events = provider.GetRequiredService<IStreams>().Filtered().GetAsyncEnumerator();
        Assert.True(await events.MoveNextAsync());
        Assert.True(clock.TimersCreated >= 2, "The timeouts are not on this clock.");
        var next = events.MoveNextAsync().AsTask();

        clock.Advance(TimeSpan.FromHours(1));
        isLate.SetResult();

        Assert.Equal((true, "late", 1), (await next.Soon(), events.Current, Requests.Count));
    }

    [Fact]
    public async Task Calls_and_reconnects_are_logged_by_route_with_no_argument_or_secret()
    {
        var log = new Log();
        _services.AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace).AddProvider(log));
        _services.AddPlaitClient<IDetails>(Address, _ => WithToken("secret"));
        _services.AddPlaitClient<IStreams>(Address, _ => WithToken("secret"));
        await using var provider = Build();

        Answer("""{"secret":1}""", status: 404);
        await provider.GetRequiredService<IDetails>().Response(987654, key: "secret");
        Answer("""{"id":"secret"}""");
        await provider.GetRequiredService<IDetails>().Response(987654);
        Answer("retry: 1\ndata: secret\n\n", "text/event-stream");
        await provider.GetRequiredService<IStreams>().Texts().Take(2).ToListAsync();

        var origin = Address.GetLeftPart(UriPartial.Authority);

        Assert.Collection(
            log.Lines.Where(line => line.StartsWith("Plait.", StringComparison.Ordinal)),
            line => Assert.StartsWith($"Plait.IDetails Information GET /pets/{{id}} at {origin} answered 404 in ", line, StringComparison.Ordinal),
            line => Assert.StartsWith($"Plait.IDetails Warning GET /pets/{{id}} at {origin} failed with ApiException (200) after ", line, StringComparison.Ordinal),
            line => Assert.Contains("answered 200", line, StringComparison.Ordinal),
            line => Assert.Contains("reconnects in 1 ms, after the end of its response", line, StringComparison.Ordinal),
            line => Assert.Contains("answered 200", line, StringComparison.Ordinal));

        Assert.DoesNotContain(log.Lines, line => line.Contains("secret", StringComparison.Ordinal) || line.Contains("987654", StringComparison.Ordinal));
    }

    private static IConfigurationSection Section(params (string Key, string Value)[] settings) => new ConfigurationBuilder()
        .AddInMemoryCollection(settings.Select(setting => KeyValuePair.Create<string, string?>($"Pets:{setting.Key}", setting.Value)))
        .Build()
        .GetSection("Pets");

    private ServiceProvider Build() => _services.BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true, ValidateScopes = true });

    private ApiOptions WithToken(string token) => new() { Transport = Transport, TokenProvider = new TokenProvider(_ => Task.FromResult(token)) };

    /// <summary>Keeps all that any logger is given, its scopes too.</summary>
    private sealed class Log : ILoggerProvider
    {
        public ConcurrentQueue<string> Lines { get; } = new();

        public ILogger CreateLogger(string categoryName) => new Logger(categoryName, Lines);

        public void Dispose()
        {
        }

        private sealed class Logger(string category, ConcurrentQueue<string> lines) : ILogger
        {
            public bool IsEnabled(LogLevel logLevel) => true;

            public IDisposable? BeginScope<TState>(TState state)
                where TState : notnull
            {
                lines.Enqueue($"scope {state}");
                return null;
            }

            public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
                lines.Enqueue($"{category} {logLevel} {formatter(state, exception)}{exception}");
        }
    }

    private sealed class Versioning : DelegatingHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            request.RequestUri = new Uri($"{request.RequestUri}?v=2");
            return base.SendAsync(request, cancellationToken);
        }
    }
}
