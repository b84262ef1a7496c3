namespace Plait.Connections;

/// <summary>Whether the server is known to be there.</summary>
internal enum Health
{
    Sound,

    /// <summary>It has been asked, and its answer is worth waiting for.</summary>
    Suspect,

    /// <summary>Its answer is overdue. Any byte still makes it sound again.</summary>
    Unresponsive,
}
