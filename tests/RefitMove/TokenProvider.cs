namespace Shop.Security;

/// <summary>A name that Plait has too.</summary>
public sealed record TokenProvider(string Token);
