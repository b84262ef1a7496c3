using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace Plait.Tests;

/// <summary>Source in which ⟦PLT001|this⟧ marks where a diagnostic is expected. No other may appear, the compiler's included.</summary>
internal static partial class Marked
{
    public static string Strip(string marked) => Mark().Replace(marked, "${text}");

    /// <summary>Puts members in an interface that has a client.</summary>
    public static string InClient(string members) => $$"""
        public record Pet(int Id, string Name);
        [ApiClient]
        public interface IApi
        {
            {{members}}
        }
        """;

    /// <summary>Puts statements in a method that has a client, a stream and a few values at hand.</summary>
    public static string InMethod(string statements) => $$"""
        public record Pet(int Id, string Name);
        [ApiClient]
        public interface IShop
        {
            [Get] Task Ping();
            [Get] IAsyncEnumerable<Pet> Watch(CancellationToken token);
        }
        public static class Program
        {
            public static async Task Run(IShop shop, Http2Stream stream, List<Uri> addresses, string text, CancellationToken token)
            {
                {{statements}}
                await Task.Yield();
            }
        }
        """;

    public static async Task<List<Diagnostic>> CheckAsync(string marked, bool isTrimmed = false)
    {
        var diagnostics = await Build.Run(Strip(marked)).GetDiagnosticsAsync(isTrimmed);
        AssertMatch(marked, diagnostics);
        return diagnostics;
    }

    private static void AssertMatch(string marked, List<Diagnostic> diagnostics)
    {
        var actual = Strip(marked);

        foreach (var diagnostic in Enumerable.Reverse(diagnostics))
        {
            Assert.True(diagnostic.Location.SourceTree?.FilePath == "Source.cs", Build.Describe(diagnostic));
            var span = diagnostic.Location.SourceSpan;
            actual = actual.Insert(span.End, "⟧").Insert(span.Start, $"⟦{diagnostic.Id}|");
        }

        Assert.True(marked == actual, $"Found:\n{actual}\n{string.Join('\n', diagnostics.Select(Build.Describe))}");
    }

    [GeneratedRegex(@"⟦\w+\|(?<text>[^⟧]*)⟧")]
    private static partial Regex Mark();
}
