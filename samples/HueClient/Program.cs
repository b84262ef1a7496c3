using HueClient;

return await new Cli(Terminal.System, TimeProvider.System).RunAsync(args);
