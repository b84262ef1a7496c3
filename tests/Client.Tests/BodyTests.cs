using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Plait.Tests;

public sealed class BodiesOverHttp2() : BodyTests(Way.Http2);

public sealed class BodiesOverFallback() : BodyTests(Way.Fallback);

public sealed class BodiesOverHttpClient() : BodyTests(Way.HttpClient);

public interface INamed
{
    string Name { get; }
}

public sealed record Cat(string Name, int LivesLeft) : INamed;

public sealed record Login([AliasAs("user name")] string User, string? Password, bool Remember, Size[] Sizes);

[JsonSerializable(typeof(Cat))]
internal sealed partial class BareContext : JsonSerializerContext;

[ApiClient(JsonContext = typeof(BareContext))]
internal interface IWithContext
{
    [Post] Task<Cat> Echo<T>([Body] T value);
}

[ApiClient]
public interface IBodies
{
    [Post] Task Send<T>([Body] T body);

    [Post] Task Implied(Pet pet, int page);

    [Post] Task Serialized([Body(BodySerializationMethod.Serialized)] string text);

    [Post] Task WithType([Body] string text, [Header("Content-Type")] string type);

    [Post] Task Form([Body(BodySerializationMethod.UrlEncoded)] Login login);

    [Post] Task Form([Body(BodySerializationMethod.UrlEncoded)] Dictionary<string, object> fields);

    [Post("/{album}"), Multipart, Headers("Content-Type: application/json")]
    Task Upload(string album, [AliasAs("file")] IEnumerable<FilePart> files, Guid id, DateOnly day, Size? size, Pet pet, byte[] raw, double[] numbers, [Query] int page);

    [Post] Task WithTrailers([Body] Stream body, [Trailer("X-Early")] int early, [Trailer("X-Late")] Func<long> late);

    [Post] Task<byte[]> Watched([Body] byte[] body, [UploadProgress] IProgress<TransferProgress> up, [DownloadProgress] IProgress<TransferProgress> down);
}

public abstract class BodyTests(Way way) : ClientSuite(way)
{
    private BodiesClient Api => new(Address, Options);

    [Fact]
    public async Task An_object_is_JSON_with_the_web_defaults()
    {
        await Api.Send(new Pet(1, "Rex"));
        Expect("application/json; charset=utf-8", """{"id":1,"name":"Rex"}""");

        await Api.Implied(new Pet(1, "Rex"), 2);
        Expect("application/json; charset=utf-8", """{"id":1,"name":"Rex"}""");
        Assert.Equal("/?page=2", Last.Target);

        await Api.Send<INamed>(new Cat("Tom", 9));
        Expect("application/json; charset=utf-8", """{"name":"Tom","livesLeft":9}""");

        await Api.Serialized("text");
        Expect("application/json; charset=utf-8", "\"text\"");

        await Api.Send<Pet?>(null);
        Expect(null, "");
    }

    [Fact]
    public async Task Given_options_apply_and_a_bare_context_keeps_the_web_defaults()
    {
        var snakeCase = new JsonSerializerOptions { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
        Respond = context => Answer(context, 200, "application/json", Last.Body);

        await new BodiesClient(Address, new() { Transport = Transport, Json = snakeCase }).Send(new Cat("Tom", 9));
        Assert.Equal("""{"name":"Tom","lives_left":9}""", Last.Body.AsText());

        var api = new WithContextClient(Address, Options);
        Assert.Equal(new Cat("Tom", 9), await api.Echo(new Cat("Tom", 9)));
        Assert.Equal("""{"name":"Tom","livesLeft":9}""", Last.Body.AsText());
        Assert.Contains("[JsonSerializable]", (await Assert.ThrowsAsync<InvalidOperationException>(() => api.Echo(new Pet(1, "")))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Text_bytes_and_HttpContent_go_as_they_are()
    {
        await Api.Send("größe");
        Expect("text/plain; charset=utf-8", "größe");

        await Api.Send(Bytes.Of("bytes"));
        Expect("application/octet-stream", "bytes");

        await Api.Send(new ReadOnlyMemory<byte>(Bytes.Of("..memory"))[2..]);
        Expect("application/octet-stream", "memory");

        await Api.Send(new StringContent("<a/>", new MediaTypeHeaderValue("text/xml")));
        Expect("text/xml", "<a/>");
    }

    [Fact]
    public async Task Text_is_encoded_in_the_charset_that_its_own_header_declares()
    {
        await Api.WithType("€é", "text/csv; charset=windows-1252");

        Assert.Equal([0x80, 0xE9], Last.Body);
        await AssertRefusedAsync(() => Api.WithType("报告", "text/csv; charset=windows-1252"));
    }

    [Fact]
    public async Task Under_an_unknown_charset_only_ASCII_is_sent()
    {
        await Api.WithType("plain", "text/csv; charset=x-unheard-of");

        Assert.Equal("plain", Last.Body.AsText());
        await AssertRefusedAsync(() => Api.WithType("é", "text/csv; charset=x-unheard-of"));
    }

    [Fact]
    public async Task A_stream_is_sent_from_where_it_stands_with_its_length_if_known_and_left_open()
    {
        var bytes = Bytes.Random(300_000);
        using var seekable = new MemoryStream(bytes) { Position = 10 };
        using var unseekable = new UnseekableStream(bytes);

        await Api.Send(seekable);
        Assert.Equal(bytes[10..], Last.Body);
        Assert.Equal("299990", Last["content-length"]);

        await Api.Send(unseekable);
        Assert.Equal(bytes, Last.Body);
        Assert.Null(Last["content-length"]);
        Assert.True(seekable.CanRead && unseekable.CanRead);
    }

    [Fact]
    public async Task A_stream_that_fails_or_ends_early_is_never_a_whole_request()
    {
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.Send<Stream>(new FaultyStream(throws: true)));
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.Send<Stream>(new FaultyStream(throws: false)));

        Assert.Empty(Requests);
    }

    [Fact]
    public async Task A_file_or_a_range_of_it_is_sent()
    {
        var path = Path.GetTempFileName();
        await File.WriteAllTextAsync(path, "0123456789");

        await Api.Send(new FileInfo(path));
        Expect("application/octet-stream", "0123456789");

        await Api.Send(new FileRange(path, offset: 2, length: 3));
        Expect("application/octet-stream", "234");

        await AssertRefusedAsync(() => Api.Send(new FileRange(path, offset: 8, length: 3)));
        File.Delete(path);
        await Assert.ThrowsAsync<FileNotFoundException>(() => Api.Send(new FileRange(path)));
    }

    [Fact]
    public async Task A_form_is_URL_encoded()
    {
        OddCulture.Use();

        await Api.Form(new Login("a b+c&é", null, true, [Size.ExtraLarge, Size.Small]));
        Expect("application/x-www-form-urlencoded", "user+name=a+b%2Bc%26%C3%A9&Remember=true&Sizes=x-large&Sizes=Small");

        await Api.Form(new Dictionary<string, object> { ["a=b"] = 1.5 });
        Expect("application/x-www-form-urlencoded", "a%3Db=1.5");
    }

    [Fact]
    public async Task A_multipart_body_is_what_a_browser_would_send()
    {
        OddCulture.Use();
        FilePart[] files = [new(Bytes.Of("pdf"), "报告.pdf") { ContentType = "application/pdf" }, new(new MemoryStream(Bytes.Of("txt")), "a\"b\r\n.txt")];

        await Api.Upload("trip", files, Guid.Empty, new DateOnly(2026, 1, 2), size: null, new Pet(1, "Rex"), Bytes.Of("raw"), [1.5, 2], page: 3);

        var boundary = MediaTypeHeaderValue.Parse(Last["content-type"]!).Parameters.Single().Value!;
        string[] parts =
        [
            "name=\"file\"; filename=\"报告.pdf\"\r\nContent-Type: application/pdf\r\n\r\npdf",
            "name=\"file\"; filename=\"a%22b%0D%0A.txt\"\r\nContent-Type: application/octet-stream\r\n\r\ntxt",
            "name=\"id\"\r\n\r\n00000000-0000-0000-0000-000000000000",
            "name=\"day\"\r\n\r\n2026-01-02",
            "name=\"pet\"\r\nContent-Type: application/json; charset=utf-8\r\n\r\n{\"id\":1,\"name\":\"Rex\"}",
            "name=\"raw\"; filename=\"raw\"\r\nContent-Type: application/octet-stream\r\n\r\nraw",
            "name=\"numbers\"\r\n\r\n1.5",
            "name=\"numbers\"\r\n\r\n2",
        ];

        Expect($"multipart/form-data; boundary={boundary}", $"{string.Concat(parts.Select(part => $"--{boundary}\r\nContent-Disposition: form-data; {part}\r\n"))}--{boundary}--\r\n");
        Assert.Equal("/trip?page=3", Last.Target);
        Assert.Equal("报告.pdf", (await new MultipartReader(boundary, new MemoryStream(Last.Body)).ReadNextSectionAsync())!.AsFileSection()!.FileName);
    }

    [Fact]
    public async Task Trailers_follow_the_body_on_our_HTTP_2_and_are_a_clear_error_elsewhere()
    {
        using var body = new MemoryStream(new byte[100_000]);
        string? trailers = null;

        Respond = context =>
        {
            trailers = $"{context.Request.GetTrailer("x-early")} {context.Request.GetTrailer("x-late")}";
            return Task.CompletedTask;
        };

        var error = await Record.ExceptionAsync(() => Api.WithTrailers(body, 1, () => body.Position));

        if (Way == Way.Http2)
        {
            Assert.Equal((null, "1 100000"), (error, trailers));
        }
        else
        {
            Assert.True(error is Http2Exception { Kind: Http2ErrorKind.InvalidRequest, IsSafeToResend: true } && Requests.IsEmpty);
        }
    }

    [Fact]
    public async Task Progress_is_reported_in_both_directions()
    {
        var up = new Reports();
        var down = new Reports();

        Respond = context =>
        {
            context.Response.ContentLength = 500_000;
            return Answer(context, 200, null, new byte[500_000]);
        };

        await Api.Watched(new byte[300_000], up, down);

        Assert.Equal((new TransferProgress(300_000, 300_000), new TransferProgress(500_000, 500_000)), (up[^1], down[^1]));
        Assert.All([up, down], reports => Assert.True(reports.Count > 2 && reports.Select(report => report.Bytes).SequenceEqual(reports.Select(report => report.Bytes).Order())));
    }

    private void Expect(string? contentType, string body) =>
        Assert.Equal((contentType, body, $"{Encoding.UTF8.GetByteCount(body)}"), (Last["content-type"], Last.Body.AsText(), Last["content-length"]));

    private sealed class Reports : List<TransferProgress>, IProgress<TransferProgress>
    {
        public void Report(TransferProgress value) => Add(value);
    }

    private sealed class FaultyStream(bool throws) : MemoryStream(new byte[10])
    {
        public override long Length => 20;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            throws && Position > 0 ? throw new IOException("The disk is gone.") : base.ReadAsync(buffer, cancellationToken);
    }
}
