using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.AspNetCore.Http;
using Soft = Newtonsoft.Json;

namespace Plait.Tests.Values;

public sealed class ModelsOverHttp2() : ModelTests(Way.Http2);

public sealed class ModelsOverHttpClient() : ModelTests(Way.HttpClient);

public class Account
{
    [Soft.JsonProperty("user_name")]
    public virtual string User { get; init; } = "kim";

    [Soft.JsonIgnore]
    public string Hash { get; init; } = "hidden";
}

public sealed class LocalAccount : Account
{
    public override string User { get; init; } = "lee";
}

public sealed record Charge(Line[] Items, Dictionary<string, string> Metadata, string[] Expand);

public sealed record Report(string Title, IFormFile Scan, FilePart[] Pages, byte[] Thumbnail, Paging Paging, Stream? Missing = null);

public abstract class Search
{
    public virtual string Text => "tea";

    public abstract string Secret { get; }

    [AliasAs("n")]
    public virtual int Size => 2;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWriting)]
    public int Hits { get; set; }
}

public sealed class ShopSearch : Search
{
    [JsonPropertyName("q")]
    public override string Text => "oolong";

    [JsonIgnore]
    public override string Secret => "hidden";

    [JsonPropertyName("size")]
    public override int Size => 3;
}

public abstract record Reference;

public sealed record UserReference(int Number, string Realm) : Reference
{
    public static UserReference Parse(string text) => new(int.Parse(text, CultureInfo.InvariantCulture), "");

    public override string ToString() => $"{Realm}-{Number}";
}

public sealed class Numbers : List<int>
{
    public static Numbers Parse(string text) => [int.Parse(text, CultureInfo.InvariantCulture)];

    public override string ToString() => string.Join(';', this);
}

public sealed record Note(string? Text, int? Stars);

[ApiClient]
public interface IModels
{
    [Get] Task Find(Search search);

    [Get] Task Refer(Reference user);

    [Post] Task Mark(Numbers ids);

    [Get] Task Notes([Query] Note[] notes);

    [Delete("/q")] Task Purge(Rule f);

    [Get] Task PurgeAll([Query] Rule[] rules);

    [Post] Task PostRule(Rule rule);

    [Post] Task PostRules(List<Rule> rules);

    [Post, Multipart] Task RulePart(Rule rule);

    [Get("/{rule.Limit}")] Task RoutedRule(Rule rule);

    [Get] Task Named([Query("f")] object filter);

    [Get("/{id.Region}")] Task RoutedId(OrderId id);

    [Post] Task PostId(OrderId id);

    [Post] Task Update(OrderId id, Line line);

    [Post] Task LogIn([Body(BodySerializationMethod.UrlEncoded)] Account account);

    [Post] Task LogInLocally([Body(BodySerializationMethod.UrlEncoded)] LocalAccount account);

    [Post] Task LogInAnyone([Body(BodySerializationMethod.UrlEncoded)] object account);

    [Post] Task Charge([Body(BodySerializationMethod.UrlEncoded, Nesting = KeyNesting.Brackets)] Charge charge);

    [Post] Task ChargeAny([Body(BodySerializationMethod.UrlEncoded, Nesting = KeyNesting.Brackets)] object charge);

    [Get] Task Deep([Query("filter", Nesting = KeyNesting.Brackets)] Paging filter, [Query(CollectionFormat.Indexed)] int[] ids);

    [Get("/{key}")] Task Binary(byte[] key, ReadOnlyMemory<byte> token, [Header("Tag")] byte[] tag);

    [Post, Multipart] Task Up(IFormFile scan);

    [Post, Multipart] Task UpAny(object scan, [FormObject] object model);

    [Post, Multipart] Task UpFromBrowser(IBrowserFile scan);

    [Post, Multipart] Task UpAll(IFormFileCollection scans, List<IFormFile> more, object other);

    [Put] Task Forward(IFormFile scan);

    [Post, Multipart] Task File([FormObject] Report report, int version);

    [Post, Multipart] Task Attach(HttpContent note, HttpContent[] others);
}

/// <summary>Models as people write them.</summary>
public abstract class ModelTests(Way way) : ClientSuite(way)
{
    private static readonly ColourRule Red = new(5, "red");

    private ModelsClient Api => new(Address, Options);

    private string LastText => Encoding.UTF8.GetString(Last.Body);

    [Fact]
    public async Task A_subclass_keeps_its_properties_in_a_query()
    {
        await Api.Purge(Red);
        Assert.Equal("/q?Limit=5&Colour=red", Last.Target);

        await Api.RoutedRule(Red);
        Assert.Equal("/5?Colour=red", Last.Target);

        await Api.PurgeAll([Red]);
        Assert.Equal(["rules[0].Limit=5", "rules[0].Colour=red"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task An_override_renames_or_hides_a_property_unless_an_alias_names_it()
    {
        await Api.Find(new ShopSearch());
        Assert.Equal("/?q=oolong&n=3", Last.Target);

        await Api.Named(new ShopSearch());
        Assert.Equal("/?f.q=oolong&f.n=3", Last.Target);
    }

    [Fact]
    public async Task An_id_that_derives_from_a_record_is_one_value()
    {
        await Api.Refer(new UserReference(7, "eu"));

        Assert.Equal("/?user=eu-7", Last.Target);
    }

    [Fact]
    public async Task A_list_of_values_with_a_text_of_its_own_is_no_implied_body()
    {
        await Api.Mark([1, 2]);

        Assert.Equal(("/?ids=1%3B2", ""), (Last.Target, LastText));
    }

    [Fact]
    public async Task An_item_with_nothing_to_send_leaves_no_gap()
    {
        Note[] notes = [new("a", null), new(null, null), new(null, 5)];

        await Api.Notes(notes);
        Assert.Equal(["notes[0].Text=a", "notes[1].Stars=5"], await Last.ReadPairsAsync());

        await Api.Named(notes);
        Assert.Equal(["f[0].Text=a", "f[1].Stars=5"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task A_subclass_keeps_its_properties_in_JSON()
    {
        const string Json = """{"colour":"red","limit":5}""";

        await Api.PostRule(Red);
        Assert.Equal(Json, LastText);

        await Api.PostRules([Red]);
        Assert.Equal($"[{Json}]", LastText);

        await Api.RulePart(Red);
        Assert.EndsWith(Json, Assert.Single(await Last.ReadPairsAsync()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_NameValueCollection_behind_object_is_a_map()
    {
        await Api.Named(System.Web.HttpUtility.ParseQueryString("a=1&b=2"));

        Assert.Equal("/?f.a=1&f.b=2", Last.Target);
    }

    [Fact]
    public async Task A_lookup_behind_object_is_refused_for_it_would_lose_its_keys()
    {
        await Assert.ThrowsAsync<ArgumentException>(() => Api.Named(Enumerable.Range(1, 2).ToLookup(number => $"k{number}")));
    }

    [Fact]
    public async Task A_name_on_an_object_is_the_prefix_of_its_keys()
    {
        await Api.Named(new { a = 1 });

        Assert.Equal("/?f.a=1", Last.Target);
    }

    [Fact]
    public async Task An_id_with_a_text_of_its_own_still_has_properties_where_they_are_asked_for()
    {
        var id = new OrderId("EU", 42);

        await Api.RoutedId(id);
        Assert.Equal("/EU?Number=42", Last.Target);

        await Api.PostId(id);
        Assert.Equal("""{"region":"EU","number":42}""", LastText);

        await Api.Update(id, new Line("tea", 5));
        Assert.Equal(("/?id=EU-0042", """{"name":"tea","price":5}"""), (Last.Target, LastText));
    }

    [Fact]
    public async Task A_form_follows_the_attributes_of_Newtonsoft()
    {
        await Api.LogIn(new Account());
        Assert.Equal("user_name=kim", LastText);

        await Api.LogInLocally(new LocalAccount());
        Assert.Equal("user_name=lee", LastText);

        await Api.LogInAnyone(new LocalAccount());
        Assert.Equal("user_name=lee", LastText);
    }

    [Fact]
    public async Task Keys_nest_in_brackets()
    {
        var charge = new Charge([new("tea", 5)], new() { ["order"] = "7" }, ["a", "b"]);
        string[] expected = ["Items[0][Name]=tea", "Items[0][Price]=5", "Metadata[order]=7", "Expand[0]=a", "Expand[1]=b"];

        await Api.Charge(charge);
        Assert.Equal(expected, await Last.ReadPairsAsync());

        await Api.ChargeAny(charge);
        Assert.Equal(expected, await Last.ReadPairsAsync());

        await Api.Deep(new Paging(1, 2), [7]);
        Assert.Equal("/?filter%5BPage%5D=1&filter%5Bper%5D=2&ids%5B0%5D=7", Last.Target);
    }

    [Fact]
    public async Task Bytes_are_base64_where_text_goes()
    {
        byte[] bytes = [0xfb, 0xff];

        await Api.Binary(bytes, bytes, bytes);

        Assert.Equal(("/%2B%2F8%3D?token=%2B%2F8%3D", "+/8="), (Last.Target, Last["tag"]));
    }

    [Fact]
    public async Task An_uploaded_file_is_a_file_part()
    {
        await Api.Up(Upload("a.pdf", "one"));
        Assert.Equal(["scan=@a.pdf;application/pdf;one"], await Last.ReadPairsAsync());

        await Api.UpAll(new FormFileCollection { Upload("a.pdf", "one") }, [Upload("b.pdf", "two")], Upload("c.pdf", ""));
        Assert.Equal(["scans=@a.pdf;application/pdf;one", "more=@b.pdf;application/pdf;two", "other=@c.pdf;application/pdf;"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task A_file_of_a_browser_is_a_file_part_however_it_is_declared()
    {
        await Api.UpFromBrowser(new BrowserFile());
        Assert.Equal(["scan=@a.txt;text/plain;one"], await Last.ReadPairsAsync());

        await Api.UpAny(new BrowserFile(), new { title = "Q1", other = Upload("b.pdf", "two") });
        Assert.Equal(["scan=@a.txt;text/plain;one", "title=Q1", "other=@b.pdf;application/pdf;two"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task An_uploaded_file_needs_no_headers()
    {
        await Api.Up(new FormFile(new MemoryStream("one"u8.ToArray()), 0, 3, "field", "a.pdf"));

        Assert.Equal(["scan=@a.pdf;application/octet-stream;one"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task An_uploaded_file_is_a_whole_body_and_follows_a_redirect()
    {
        Respond = context =>
        {
            context.Response.Headers.Location = "/moved";
            return Answer(context, Requests.Count == 1 ? 307 : 204, contentType: null, []);
        };

        await Api.Forward(Upload("a.pdf", "one"));

        Assert.Equal(("/moved", "application/pdf", "3", "one"), (Last.Target, Last["content-type"], Last["content-length"], LastText));
    }

    [Fact]
    public async Task A_model_is_spread_over_parts_with_its_files()
    {
        var page = new FilePart("two"u8.ToArray(), "b.txt") { ContentType = "text/plain" };

        await Api.File(new Report("Q1", Upload("a.pdf", "one"), [page, page], "three"u8.ToArray(), new Paging(1, 2)), version: 4);

        Assert.Equal(
            [
                "Title=Q1",
                "Scan=@a.pdf;application/pdf;one",
                "Pages=@b.txt;text/plain;two",
                "Pages=@b.txt;text/plain;two",
                "Thumbnail=@Thumbnail;application/octet-stream;three",
                "Paging.Page=1",
                "Paging.per=2",
                "version=4",
            ],
            await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task An_HttpContent_is_a_part_with_its_own_headers()
    {
        using var note = new StringContent("<a/>", Encoding.UTF8, "text/xml");
        using var named = new ByteArrayContent("two"u8.ToArray());
        named.Headers.ContentDisposition = new ContentDispositionHeaderValue("form-data") { Name = "own", FileName = "b.bin" };

        await Api.Attach(note, [named]);

        Assert.Equal(["note=text/xml; charset=utf-8;<a/>", "own=@b.bin;two"], await Last.ReadPairsAsync());
    }

    [Fact]
    public async Task A_part_that_is_spent_fails_a_redirect_although_the_body_has_no_length()
    {
        using var source = new MemoryStream(new byte[100_000]);
        using var file = new WrittenContent(source.CopyToAsync, source.Length);
        using var note = System.Net.Http.Json.JsonContent.Create(1);

        Respond = context =>
        {
            context.Response.Headers.Location = "/moved";
            return Answer(context, Requests.Count == 1 ? 307 : 204, contentType: null, []);
        };

        var error = await Assert.ThrowsAnyAsync<HttpRequestException>(() => Api.Attach(note, [file]));

        Assert.Contains("less than its length", error.Message, StringComparison.Ordinal);
    }

    private static FormFile Upload(string name, string content) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(content)), 0, content.Length, "field", name) { Headers = new HeaderDictionary(), ContentType = "application/pdf" };

    private sealed class BrowserFile : IBrowserFile
    {
        public string Name => "a.txt";

        public DateTimeOffset LastModified => default;

        public long Size => 3;

        public string ContentType => "text/plain";

        public Stream OpenReadStream(long maxAllowedSize = 0, CancellationToken cancellationToken = default) =>
            maxAllowedSize < Size ? throw new IOException() : new MemoryStream("one"u8.ToArray());
    }
}
