using System.Runtime.CompilerServices;
using System.Text;

namespace Plait.Transports;

/// <summary>Offers content codings, and undoes them (RFC 9110 §8.4 and §12.5.3).</summary>
internal sealed class DecodingLayer(ISender next, ContentDecoder[] decoders, bool offersCodings) : ISender
{
    /// <summary>Each coding in a stack costs a decoder's memory, and no honest server stacks more than two.</summary>
    private const int MaxStackedCodings = 2;

    private readonly byte[] _offer = !offersCodings ? [] : Encoding.ASCII.GetBytes(string.Join(", ", Array.ConvertAll(decoders, decoder => decoder.Coding)));

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var fields = request.Fields;
        var fieldCount = fields.Count;

        // A range of a compressed body cannot be decoded.
        if (offersCodings && !request.OpensStream && !fields.Contains("accept-encoding"u8) && !fields.Contains("range"u8))
        {
            fields.Add("accept-encoding"u8, _offer);
        }

        try
        {
            var response = await next.SendAsync(request, cancellation).ConfigureAwait(false);
            return response.Fields.Contains("content-encoding"u8) ? Decode(request, response) : response;
        }
        finally
        {
            fields.Truncate(fieldCount);
        }
    }

    /// <summary>Leaves a body that it cannot decode as it is, with its Content-Encoding.</summary>
    private Response Decode(Request request, Response response)
    {
        if (request.Method == "HEAD" || (request.IsConnect && response.IsSuccess) || response.Status is 101 or 204 or 206 or 304)
        {
            return response;
        }

        var codings = HeaderList.CopyOf(response.Fields)["content-encoding"]!;
        var stack = new Stack<ContentDecoder>();

        foreach (var coding in codings.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (Is(coding, "identity"))
            {
                continue;
            }

            // RFC 9110 §8.4.1.3
            var name = Is(coding, "x-gzip") ? "gzip" : coding;

            if (stack.Count == MaxStackedCodings || Array.Find(decoders, decoder => Is(decoder.Coding, name)) is not { } found)
            {
                return response;
            }

            stack.Push(found);
        }

        response.Fields.Remove("content-encoding"u8);
        return stack.Count == 0 ? response : new DecodedResponse(response, [.. stack]);
    }

    private static bool Is(string coding, string name) => coding.Equals(name, StringComparison.OrdinalIgnoreCase);
}
