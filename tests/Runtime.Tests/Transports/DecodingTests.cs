using System.IO.Compression;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Plait.Servers;

namespace Plait.Tests;

public sealed class DecodingOverHttp2() : DecodingTests(HttpProtocols.Http2);

public sealed class DecodingOverHttp11() : DecodingTests(HttpProtocols.Http1);

public abstract class DecodingTests(HttpProtocols protocol) : BothProtocols(protocol)
{
    private static readonly byte[] Text = Bytes.Of(string.Concat(Enumerable.Range(0, 40).Select(number => $"line {number * number}\n")));

    private static Http2Options WithZstd => new()
    {
        Tls = TestCertificate.Trust(),
        ContentDecoders = [.. ContentDecoder.Defaults, new("zstd", coded => new ZstdSharp.DecompressionStream(coded))],
    };

    public static TheoryData<string> Codings => ["gzip", "deflate", "raw deflate", "br", "zstd", "gzip, br"];

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_body_is_decoded_and_loses_the_fields_that_described_its_coded_form(string coding)
    {
        var large = Enumerable.Range(0, 100).SelectMany(seed => Bytes.Random(1000, seed).Concat(Text)).ToArray();
        var client = await ConnectAsync(context => WriteAsync(context, coding, Compress(coding, large)), WithZstd);

        using var response = await client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);

        Assert.Equal("gzip, deflate, br, zstd", response.Headers.GetValues("x-offered").Single());
        Assert.Equal((null, 0), (response.Content.Headers.ContentLength, response.Content.Headers.ContentEncoding.Count));
        Assert.Equal(large, await response.Content.ReadAsByteArrayAsync());
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_body_that_is_cut_at_any_byte_is_an_error(string coding)
    {
        var coded = Compress(coding, Text);
        var client = await ConnectAsync(context => WriteAsync(context, coding, coded[..context.Request.Path.Value!.Length]), WithZstd);

        for (var length = 1; length < coded.Length; length++)
        {
            await client.GetByteArrayAsync("/".PadRight(length, 'x')).FailsWith(Http2ErrorKind.ContentDecoding);
        }
    }

    [Fact]
    public async Task A_wrong_checksum_is_an_error()
    {
        var coded = Compress("gzip", Text);
        coded[^6] ^= 1;
        var client = await ConnectAsync(context => WriteAsync(context, "gzip", coded));

        Assert.Contains("corrupt", (await client.GetByteArrayAsync("/").FailsWith(Http2ErrorKind.ContentDecoding)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Bytes_that_are_no_Brotli_are_an_error()
    {
        var client = await ConnectAsync(context => WriteAsync(context, "br", Compress("gzip", Text)));

        Assert.Contains("corrupt", (await client.GetByteArrayAsync("/").FailsWith(Http2ErrorKind.ContentDecoding)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_decoded_body_can_be_read_a_byte_at_a_time(string coding)
    {
        var client = await ConnectAsync(context => WriteAsync(context, coding, Compress(coding, Text)), WithZstd);
        await using var body = await client.GetStreamAsync("/");
        using var copy = new MemoryStream();
        var octet = new byte[1];

        while (await body.ReadAsync(octet) > 0)
        {
            copy.Write(octet);
        }

        Assert.Equal(Text, copy.ToArray());
    }

    [Fact]
    public async Task All_members_of_a_gzip_body_are_read()
    {
        var client = await ConnectAsync(context => WriteAsync(context, "X-GZIP", [.. Compress("gzip", Text), .. Compress("gzip", Text)]));

        var body = await client.GetByteArrayAsync("/");

        Assert.Equal([.. Text, .. Text], body);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    [InlineData("br")]
    public async Task What_the_server_has_flushed_is_delivered_before_the_rest_exists(string coding)
    {
        var delivered = new TaskCompletionSource();

        var client = await ConnectAsync(async context =>
        {
            context.Response.Headers.ContentEncoding = coding;
            await using var compressor = Compressor(coding, context.Response.Body);
            await compressor.WriteAsync(Bytes.Of("first"));
            await compressor.FlushAsync();
            await delivered.Task;
        });

        await using var body = await client.GetStreamAsync("/");
        var first = new byte[5];
        await body.ReadExactlyAsync(first).AsTask().Soon();
        delivered.SetResult();

        Assert.Equal("first", first.AsText());
        Assert.Empty(await body.ReadAllAsync());
    }

    [Fact]
    public async Task An_empty_body_is_empty_in_any_coding_and_an_unknown_coding_is_left_alone()
    {
        var client = await ConnectAsync(context => context.Request.Path == "/empty" ? WriteAsync(context, "gzip", []) : WriteAsync(context, "rot13", Text));

        using var unknown = await client.GetAsync("/unknown");

        Assert.Empty(await client.GetByteArrayAsync("/empty"));
        Assert.Equal(["rot13"], unknown.Content.Headers.ContentEncoding);
        Assert.Equal(Text, await unknown.Content.ReadAsByteArrayAsync());
    }

    [Fact]
    public async Task A_buffered_body_may_grow_only_to_its_limit_and_a_copied_one_to_any_size()
    {
        var bomb = Compress("gzip", new byte[1_000_001]);
        var client = await ConnectAsync(context => WriteAsync(context, "gzip", bomb), new() { Tls = TestCertificate.Trust(), MaxDecodedBufferSize = 1_000_000 });

        Assert.Contains("MaxDecodedBufferSize", (await client.GetStringAsync("/").FailsWith(Http2ErrorKind.LimitExceeded)).Message, StringComparison.Ordinal);
        await client.GetAsync("/").FailsWith(Http2ErrorKind.LimitExceeded);

        using var response = await client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);
        using var copy = new MemoryStream();
        await response.Content.CopyToAsync(copy);
        Assert.Equal(1_000_001, copy.Length);
    }

    [Fact]
    public async Task With_no_decoders_nothing_is_offered_or_decoded()
    {
        var coded = Compress("gzip", Text);
        var client = await ConnectAsync(context => WriteAsync(context, "gzip", coded), new() { Tls = TestCertificate.Trust(), ContentDecoders = [] });

        using var response = await client.GetAsync("/");

        Assert.False(response.Headers.Contains("x-offered"));
        Assert.Equal(coded, await response.Content.ReadAsByteArrayAsync());
    }

    private static async Task WriteAsync(HttpContext context, string coding, byte[] coded)
    {
        context.Response.Headers["x-offered"] = context.Request.Headers.AcceptEncoding;
        context.Response.Headers.ContentEncoding = coding.Replace("raw ", "", StringComparison.Ordinal);
        context.Response.ContentLength = coded.Length;
        await context.Response.Body.WriteAsync(coded);
    }

    private static byte[] Compress(string codings, byte[] bytes) => codings.Split(", ").Aggregate(bytes, (input, coding) =>
    {
        var output = new MemoryStream();

        using (var compressor = Compressor(coding, output))
        {
            compressor.Write(input);
        }

        return output.ToArray();
    });

    private static Stream Compressor(string coding, Stream output) => coding switch
    {
        "gzip" => new GZipStream(output, CompressionLevel.Optimal, leaveOpen: true),
        "deflate" => new ZLibStream(output, CompressionLevel.Optimal, leaveOpen: true),
        "raw deflate" => new DeflateStream(output, CompressionLevel.Optimal, leaveOpen: true),
        "br" => new BrotliStream(output, CompressionLevel.Optimal, leaveOpen: true),
        _ => new ZstdSharp.CompressionStream(output),
    };
}
