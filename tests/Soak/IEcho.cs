namespace Plait.Soak;

/// <summary>Every answer is made from its request, so a mix-up of two calls shows.</summary>
[ApiClient]
internal interface IEcho
{
    [Get("/repeat/{id}")]
    Task<string> Repeat(int id, int times, [Header("x-id")] int sameId, bool drop, CancellationToken cancellation);

    [Post("/echo")]
    Task<T> Echo<T>([Body] T body, CancellationToken cancellation);

    [Get("/count/{id}")]
    IAsyncEnumerable<int> Count(int id, CancellationToken cancellation);
}

internal sealed record Note(int Id, string Text);
