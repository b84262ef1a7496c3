namespace HueClient;

internal enum ExitCode
{
    Done = 0,

    /// <summary>The bridge could not be reached, or refused.</summary>
    Failed = 1,

    /// <summary>An argument, a name or an input file is wrong.</summary>
    Usage = 2,

    /// <summary>There is no pairing, or its key or certificate no longer holds.</summary>
    NotPaired = 3,

    Interrupted = 130,
}

/// <summary>A failure that the user is told of in a sentence, without a stack trace.</summary>
internal sealed class CommandException(ExitCode code, string message) : Exception(message)
{
    public ExitCode Code => code;

    /// <summary>Lines to list below the message.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];
}
