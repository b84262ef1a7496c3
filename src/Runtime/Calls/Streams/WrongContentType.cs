using Plait.Transports;

namespace Plait.Calls;

/// <summary>The error for a response that is not the kind of stream that was asked for.</summary>
internal static class WrongContentType
{
    /// <summary>Its body usually explains, but may as well be a mislabelled stream that never ends.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    public static async ValueTask<ApiException> DescribeAsync(StreamPlan plan, Response response, string expected, CancellationToken cancellation)
    {
        var problem = $"is not {expected}";
        using var patience = new CancellationTokenSource(Patience, plan.Time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, patience.Token);

        try
        {
            return await ApiErrors.ForUnreadBodyAsync(plan.Call, response, problem, either.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return ApiErrors.ForBody(plan.Call, response, body: [], problem, cause: null);
        }
    }
}
