namespace Plait.Tests;

/// <summary>The ways by which a generated client reaches a server. Each suite runs on all of them, with equal results.</summary>
public enum Way
{
    Http2,
    Fallback,
    HttpClient,
}
