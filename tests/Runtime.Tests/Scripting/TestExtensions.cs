using System.Text;
using Plait.Protocol;

namespace Plait.Tests;

internal static class TestExtensions
{
    /// <summary>Reads the rest of the body. A failure is thrown as it is.</summary>
    public static async Task<string> ReadTextAsync(this Http2Stream stream)
    {
        var body = new List<byte>();
        var buffer = new byte[64 * 1024];

        while (await stream.ReadAsync(buffer).AsTask().Soon() is > 0 and var count)
        {
            body.AddRange(buffer.AsSpan(0, count));
        }

        return Encoding.UTF8.GetString([.. body]);
    }

    public static async Task<Http2Exception> FailsWith(this Task task, Http2ErrorKind kind)
    {
        var error = await Assert.ThrowsAsync<Http2Exception>(task.Soon);
        Assert.True(kind == error.Kind, $"Expected {kind}, but got {error.Kind}: {error.Message}");
        return error;
    }

    public static HttpClient CreateClient(this Http2Transport transport, Uri? address = null) =>
        new(new Http2Handler(transport)) { BaseAddress = address ?? ScriptedServer.Address, Timeout = Timeout.InfiniteTimeSpan };

    /// <summary>A call with no body that is not safe, and so waits for the server's SETTINGS.</summary>
    public static async Task<string> DeleteTextAsync(this HttpClient client, string path, CancellationToken cancellation = default)
    {
        using var response = await client.DeleteAsync(path, cancellation);
        return await response.Content.ReadAsStringAsync(cancellation);
    }

    public static List<HeaderField> DecodeAll(this HpackDecoder decoder, byte[] block)
    {
        var fields = new FieldList();
        Assert.True(decoder.Decode(block, fields, int.MaxValue));
        return fields.ToHeaderFields();
    }

    public static List<HeaderField> ToHeaderFields(this FieldList fields)
    {
        var all = new List<HeaderField>();

        foreach (var field in fields)
        {
            all.Add(new HeaderField(Encoding.UTF8.GetString(field.Name), Encoding.UTF8.GetString(field.Value)) { IsNeverIndexed = field.IsNeverIndexed });
        }

        return all;
    }

    public static FieldList ToFieldList(this IEnumerable<HeaderField> fields) => Http2Request.ToFieldList(fields);
}
