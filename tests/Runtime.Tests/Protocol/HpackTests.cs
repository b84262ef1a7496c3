using System.Text.Json;
using CsCheck;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Tests;

public sealed class HpackTests
{
    [Theory]
    [InlineData("go-hpack", 32)]
    [InlineData("haskell-http2-linear-huffman", 32)]
    [InlineData("nghttp2-change-table-size", 31)]
    public void Every_story_of_an_outside_encoder_decodes_and_round_trips(string encoderName, int storyCount)
    {
        var stories = Directory.GetFiles(Prerequisites.Data($"hpack/{encoderName}"), "story_*.json");
        Assert.Equal(storyCount, stories.Length);

        foreach (var story in stories)
        {
            var theirs = new HpackDecoder();
            var encoder = new HpackEncoder();
            var ours = new HpackDecoder();

            foreach (var step in JsonElement.Parse(File.ReadAllBytes(story)).GetProperty("cases").EnumerateArray())
            {
                if (step.TryGetProperty("header_table_size", out var size))
                {
                    theirs.MaxTableSize = size.GetInt32();
                    ours.MaxTableSize = size.GetInt32();
                    encoder.LimitTableSize(size.GetInt32());
                }

                var expected = step.GetProperty("headers").EnumerateArray()
                    .SelectMany(header => header.EnumerateObject())
                    .Select(header => new HeaderField(header.Name, header.Value.GetString()!))
                    .ToList();

                var decoded = theirs.DecodeAll(Convert.FromHexString(step.GetProperty("wire").GetString()!));
                Assert.Equal(expected, decoded.Select(field => field with { IsNeverIndexed = false }));
                Assert.Equal(expected, ours.DecodeAll(Encode(encoder, expected)));
            }
        }
    }

    [Fact]
    public void The_encoder_writes_the_requests_of_RFC_7541_appendix_C4()
    {
        var encoder = new HpackEncoder();
        HeaderField[] first = [new(":method", "GET"), new(":scheme", "http"), new(":path", "/"), new(":authority", "www.example.com")];

        Assert.Equal("828684418cf1e3c2e5f23a6ba0ab90f4ff", Convert.ToHexStringLower(Encode(encoder, first)));
        Assert.Equal("828684be5886a8eb10649cbf", Convert.ToHexStringLower(Encode(encoder, [.. first, new("cache-control", "no-cache")])));
    }

    [Fact]
    public void After_several_changes_of_size_the_encoder_signals_the_smallest_and_the_last()
    {
        var encoder = new HpackEncoder();
        encoder.LimitTableSize(0);
        encoder.LimitTableSize(20);

        Assert.Equal([0x20, 0x34, 0x82], Encode(encoder, [new(":method", "GET")]));
        Assert.Equal([0x82], Encode(encoder, [new(":method", "GET")]));
    }

    [Fact]
    public void A_never_indexed_field_stays_a_literal()
    {
        var encoder = new HpackEncoder();
        HeaderField[] secret = [new("authorization", "Bearer abc") { IsNeverIndexed = true }];

        var first = Encode(encoder, secret);

        Assert.Equal(0x1F, first[0]);
        Assert.Equal(first, Encode(encoder, secret));
    }

    [Fact]
    public void A_name_survives_the_eviction_of_the_entry_that_it_comes_from()
    {
        var decoder = new HpackDecoder();
        byte[] tableOf40Bytes = [0x3F, 40 - 31];
        byte[] sameNameWithValueB = [0x40 | 62, 1, (byte)'b'];

        var fields = decoder.DecodeAll([.. tableOf40Bytes, .. Frames.Indexing("name: a"), .. sameNameWithValueB, 0x80 | 62]);

        Assert.Equal([new("name", "a"), new("name", "b"), new("name", "b")], fields);
    }

    [Theory]
    [InlineData("80", "no table has an entry 0")]
    [InlineData("be", "no table has an entry 62")]
    [InlineData("ff", "ends inside a field")]
    [InlineData("ffffffffffff01", "too large")]
    [InlineData("ffffffffff0f", "too large")]
    [InlineData("000161", "ends inside a field")]
    [InlineData("000561", "ends inside a string")]
    [InlineData("8220", "follows a field")]
    [InlineData("3fe21f", "over the limit")]
    [InlineData("0081ff00", "invalid padding")]
    [InlineData("00811800", "invalid padding")]
    [InlineData("0084ffffffff00", "end-of-string")]
    public void A_block_that_cannot_be_decoded_is_a_compression_error(string hex, string reason)
    {
        var error = Assert.Throws<Http2Exception>(() => new HpackDecoder().DecodeAll(Convert.FromHexString(hex)));

        Assert.Equal(Http2ErrorCode.CompressionError, error.ErrorCode);
        Assert.Contains(reason, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_table_that_is_not_shrunk_when_it_must_be_is_a_compression_error()
    {
        var decoder = new HpackDecoder();
        decoder.DecodeAll(Frames.Indexing("name: value"));
        decoder.MaxTableSize = 0;

        Assert.Equal(Http2ErrorCode.CompressionError, Assert.Throws<Http2Exception>(() => decoder.DecodeAll([0x82])).ErrorCode);
    }

    [Fact]
    public void Any_bytes_survive_Huffman_coding() => Seeded.Check(Gen.Byte.Array[0, 300], text =>
    {
        var encoded = new byte[HuffmanEncoder.GetLength(text)];
        var decoded = new ByteBuffer();

        HuffmanEncoder.Encode(text, encoded);
        HuffmanDecoder.Decode(encoded, decoded);

        Assert.Equal(text, decoded.Span.ToArray());
    });

    [Fact]
    public void Any_lists_survive_any_changes_of_table_size()
    {
        var field = Gen.Select(Gen.String[Gen.Char["abc"], 1, 3], Gen.String[Gen.Char["xy~"], 0, 90], (name, value) => new HeaderField(name, value));

        Seeded.Check(Gen.Select(Gen.Int[0, 5000], field.List[0, 40]).List[1, 12], steps =>
        {
            var encoder = new HpackEncoder();
            var decoder = new HpackDecoder();

            foreach (var (size, fields) in steps)
            {
                encoder.LimitTableSize(size);
                decoder.MaxTableSize = size;
                Assert.Equal(fields, decoder.DecodeAll(Encode(encoder, fields)));
            }
        });
    }

    private static byte[] Encode(HpackEncoder encoder, IEnumerable<HeaderField> fields)
    {
        var block = new ByteBuffer();
        encoder.Encode(fields.ToFieldList(), block);
        return block.Span.ToArray();
    }
}
