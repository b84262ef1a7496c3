using Plait.CompilerServices;
using Plait.Transports;

namespace Plait.Calls;

/// <summary>Gives a response in HttpClient's types, on any transport.</summary>
internal static class MessageResults
{
    public static ValueTask<HttpResponseMessage> ReadMessageAsync(ApiCall call, Response response, CancellationToken _) => new(ToMessage(call, response));

    public static async ValueTask<HttpContent> ReadContentAsync(ApiCall call, Response response, CancellationToken cancellation) =>
        response.IsSuccess ? ToMessage(call, response).Content : throw await ApiErrors.ForStatusAsync(call, response, cancellation).ConfigureAwait(false);

    private static HttpResponseMessage ToMessage(ApiCall call, Response response)
    {
        var request = response.RequestMessage ?? Describe(call.Request);
        response.IsHandedOver = true;
        return HandlerResponses.Create(response, request, call.Request.StreamedBody?.LatestUpload, call.Endpoint.Options.MaxBufferedBodySize);
    }

    /// <summary>Its method, address and headers. The body has been sent.</summary>
    private static HttpRequestMessage Describe(Request request)
    {
        var message = new HttpRequestMessage(new HttpMethod(request.Method), request.ToUri());

        foreach (var (name, value) in HeaderList.CopyOf(request.Fields))
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        return message;
    }
}
