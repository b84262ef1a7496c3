using System.CommandLine;

namespace Plait.Cli;

/// <summary>The command line.</summary>
internal static class Commands
{
    /// <summary>Enough for the deepest document that <c>--max-depth</c> can allow.</summary>
    private const int StackSize = 256 * Limits.Megabyte;

    private const int DeepestLimit = 10_000;

    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        var root = new RootCommand("Tools for Plait, the toolkit for typed API clients.") { ImportCommand(output, errors) };
        return root.Parse(args).Invoke(new() { Output = output, Error = errors });
    }

    private static Command ImportCommand(TextWriter output, TextWriter errors)
    {
        var defaults = new Limits();
        var document = new Argument<string>("document") { Description = "An OpenAPI or Swagger document in JSON or YAML: a path or a URL." };
        var @namespace = new Option<string>("--namespace") { Description = "The namespace of the code.", Required = true };
        var folder = new Option<string>("--output") { Description = "The folder for the code.", Required = true };
        var settings = new Option<string?>("--settings") { Description = $"A settings file. The default is {Settings.FileName} in the output folder, if there is one." };
        var check = new Option<bool>("--check") { Description = "Write nothing, and exit with 1 if the folder is stale." };
        var remote = new Option<bool>("--allow-remote") { Description = "Fetch the URLs that references lead to." };
        var size = Limit("--max-size", "The most megabytes in all of the document's files.", defaults.MaxMegabytes, most: 1024);
        var depth = Limit("--max-depth", "The deepest nesting in a file.", defaults.MaxDepth, DeepestLimit);
        var aliased = Limit("--max-aliased", "The most values that a file's YAML aliases stand for.", defaults.MaxAliasedValues, int.MaxValue - 1);

        var command = new Command("import", "Writes interfaces and models for an OpenAPI document.")
        {
            document, @namespace, folder, settings, check, remote, size, depth, aliased,
        };

        command.SetAction(given =>
        {
            var import = new Import(given.GetRequiredValue(document), given.GetRequiredValue(@namespace), given.GetRequiredValue(folder))
            {
                SettingsPath = given.GetValue(settings),
                OnlyChecks = given.GetValue(check),
                AllowsRemote = given.GetValue(remote),
                Limits = new Limits { MaxMegabytes = given.GetValue(size), MaxDepth = given.GetValue(depth), MaxAliasedValues = given.GetValue(aliased) },
            };

            return OnDeepStack(() => import.Run(output, errors));
        });

        return command;
    }

    private static Option<int> Limit(string name, string description, int fallback, int most)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => fallback };

        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var value) && (value < 1 || value > most))
            {
                result.AddError($"{name} must be from 1 to {most}.");
            }
        });

        return option;
    }

    private static int OnDeepStack(Func<int> work)
    {
        var task = new Task<int>(work);
        var thread = new Thread(() => task.RunSynchronously(), StackSize) { IsBackground = true };

        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
