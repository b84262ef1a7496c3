using System.Collections.Immutable;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using NodaTime;
using NodaTime.Serialization.SystemTextJson;

namespace Plait.Tests.Lists;

public sealed class PagingOverHttp2() : PagingTests(Way.Http2);

public sealed class PagingOverFallback() : PagingTests(Way.Fallback);

public sealed class PagingOverHttpClient() : PagingTests(Way.HttpClient);

[ApiClient(RefitCompatible = true)]
public interface IOddLists
{
    [Get, Paged(Next = "Meta.Url")] PagedEnumerable<Sheet, Entry> From([Url] Uri url);

    [Get, Paged(Total = "Total")] PagedEnumerable<Sheet, Entry> FromOne([PageToken] int startIndex = 1);

    [Get, Paged(TotalPages = "Total")] PagedEnumerable<Sheet, Entry> ByPages([PageToken] int number = 0);

    [Get, Paged(NextFromItem = "Id", HasMore = "!HasMore")] PagedEnumerable<Sheet, Entry> UntilFlag([PageToken] int? after = null);

    [Get, Paged(Next = "Cursor")] PagedEnumerable<LenientSheet, Entry> Lenient([PageToken] string? after = null);

    [Get, Paged(Next = "Cursor", HasMore = "More")] PagedEnumerable<FrozenSheet, Entry> Frozen([PageToken] string? after = null);
}

[ApiClient]
public interface IVisits
{
    [Get, Paged(NextFromItem = "At")] PagedEnumerable<List<Visit>, Visit> ByTime([PageToken] Instant? after = null);

    [Get, Paged(NextFromItem = "Ticket")] PagedEnumerable<List<Visit>, Visit> ByTicket([PageToken] Ticket? after = null);
}

public sealed record Visit(Instant At, Ticket? Ticket);

public sealed record Ticket(string Code)
{
    public static Ticket Parse(string text) => new(text);

    public override string ToString() => Code;
}

public sealed record FrozenSheet(ImmutableArray<Entry> Entries, string? Cursor, bool? More);

public sealed class LenientSheet
{
    public List<Entry> Entries { get; set; } = [];

    public string? Cursor { get; set; }
}

public abstract class PagingTests(Way way) : ClientSuite(way)
{
    private readonly List<int> _seen = [];

    public static TheoryData<string> Styles => [.. PagingStyles.All.Keys];

    private PagedListsClient Api => new(Address, Options);

    [Theory]
    [MemberData(nameof(Styles))]
    public async Task Each_item_arrives_once_and_in_order(string style)
    {
        Serve(100_000, pageSize: 999);

        await ReadAsync(PagingStyles.All[style](Api));

        Assert.Equal(Enumerable.Range(1, 100_000), _seen);
        Assert.Equal(style is "last item" or "offset" or "page" ? 102 : 101, Requests.Count);
    }

    [Theory]
    [MemberData(nameof(Styles))]
    public async Task An_empty_list_takes_one_call(string style)
    {
        Serve(0, pageSize: 2);

        await ReadAsync(PagingStyles.All[style](Api));

        Assert.Equal((0, 1), (_seen.Count, Requests.Count));
    }

    [Fact]
    public async Task Pages_are_fetched_only_as_they_are_needed()
    {
        Serve(100, pageSize: 2);
        var list = Api.ByCursor();
        Assert.Empty(Requests);

        await ReadAsync(list.Take(4));
        await ReadAsync(list.WithPrefetch().WithMaxPages(1));

        Assert.Equal([1, 2, 3, 4, 1, 2], _seen);
        Assert.Equal(["/cursor", "/cursor?after=2", "/cursor"], Requests.Select(request => request.Target));
    }

    [Fact]
    public async Task A_page_has_its_details_and_a_token_to_resume_from()
    {
        Serve(5, pageSize: 2);
        var pages = await Api.ByOffsetToTotal().AsPages().ToListAsync();

        Assert.Equal(["2", "4", null], pages.Select(page => page.NextToken));
        Assert.Equal((HttpStatusCode.OK, "5", 5), (pages[0].StatusCode, pages[0].Headers["x-total"], pages[0].Content.Total));

        await ResumeAsync(Api.ByOffsetToTotal());
        await ResumeAsync(Api.ByPageToTotal());
        await ResumeAsync(Api.ByLink());
        await ResumeAsync(Api.ByBody(new Scroll("all")));

        static async Task ResumeAsync<TPage>(PagedEnumerable<TPage, Entry> list)
        {
            var first = await list.AsPages().FirstAsync();
            Assert.Equal([3, 4, 5], await list.ResumeFrom(first.NextToken).Select(entry => entry.Id).ToListAsync());
        }
    }

    [Fact]
    public async Task A_token_in_a_body_leaves_the_callers_model_alone()
    {
        Serve(3, pageSize: 2);
        var scroll = new Scroll("all", new ScrollPlace { After = System.Text.Json.JsonElement.Parse("0") });

        await ReadAsync(Api.ByBody(scroll));

        Assert.Equal("""{"filter":"all","place":{"after":2}}""", Last.Body.AsText());
        Assert.Equal(0, scroll.Place!.After!.Value.GetInt32());
    }

    [Theory]
    [InlineData("""{"entries":[{"id":2}],"meta":{"cursor":""}}""")]
    [InlineData("""{"entries":[{"id":2}],"meta":{"cursor":null}}""")]
    [InlineData("""{"entries":[{"id":2}]}""")]
    public async Task An_empty_page_with_a_cursor_is_not_the_end_and_no_cursor_is(string last)
    {
        Script(Sheet(1, "a"), """{"entries":[],"meta":{"cursor":"b"}}""", """{"meta":{"cursor":"c"}}""", last);

        await ReadAsync(Api.ByCursor());

        Assert.Equal([1, 2], _seen);
    }

    [Theory]
    [InlineData(500, "{}")]
    [InlineData(200, "")]
    [InlineData(200, "null")]
    [InlineData(200, """{"entries":[{"id":2}""")]
    [InlineData(200, """{"ok":false,"error":"invalid_cursor"}""")]
    public async Task A_page_that_fails_throws_after_the_items_before_it(int status, string body)
    {
        Respond = context => Answer(context, Requests.Count == 1 ? 200 : status, "application/json", Bytes.Of(Requests.Count == 1 ? Sheet(1, "a") : body));

        var error = await Assert.ThrowsAsync<ApiException>(() => ReadAsync(Api.ByCursor().WithPrefetch()));

        Assert.Equal([1], _seen);
        Assert.Equal(status, (int)error.StatusCode);
    }

    [Theory]
    [InlineData("SECRET", "SECRET")]
    [InlineData("SECRET", "b", "c", "SECRET")]
    [InlineData("first")]
    public async Task A_token_that_repeats_throws_before_it_is_fetched_again(params string[] tokens)
    {
        Script([.. tokens.Select(token => Sheet(1, token))]);

        var error = await Assert.ThrowsAsync<ApiException>(() => ReadAsync(Api.ByCursor("first")));

        Assert.Equal((tokens.Length, tokens.Length), (_seen.Count, Requests.Count));
        Assert.Contains("fetched already", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("SECRET", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_cycle_that_is_longer_than_the_memory_ends_too()
    {
        Respond = context => context.Response.WriteAsync(Sheet(1, $"{Requests.Count % 7}"));

        await Assert.ThrowsAsync<ApiException>(() => ReadAsync(new PagedListsClient(Address, new() { Transport = Transport, MaxRememberedPages = 2 }).ByCursor()));

        Assert.InRange(Requests.Count, 8, 21);
    }

    [Theory]
    [InlineData("cursor#again", "fetched already")]
    [InlineData("file:///etc/passwd", "no http or https URL")]
    [InlineData("https://user:secret@localhost/", "no http or https URL")]
    public async Task A_link_that_leads_nowhere_new_is_not_fetched(string link, string problem)
    {
        Script($$$"""{"entries":[{"id":1}],"meta":{"path":"{{{link}}}"}}""");

        var error = await Assert.ThrowsAsync<ApiException>(() => ReadAsync(Api.ByRelativeUrl()));

        Assert.Equal((1, 1), (_seen.Count, Requests.Count));
        Assert.Contains(problem, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task More_items_with_no_way_to_them_is_an_error()
    {
        Script("""{"entries":[],"has_more":true}""");

        await Assert.ThrowsAsync<ApiException>(() => ReadAsync(Api.ByLastItemAndFlag()));
    }

    [Theory]
    [InlineData("<?a=1,2;3>; rel=next", "/moved/bare?a=1,2;3")]
    [InlineData("</x>; title=\"a, <b>; rel=next \\\"\"; rel=prev, <y> ; REL = \"last Next\"", "/moved/y")]
    [InlineData("</x>; rel=next; anchor=\"#a\"\n</y>;rel=next", "/y")]
    [InlineData("</x>; rel=prev; rel=next, </y>; rel=next-archive", "/moved/bare")]
    public async Task A_link_is_read_by_its_grammar_and_is_relative_to_the_final_address(string header, string lastTarget)
    {
        Respond = context =>
        {
            context.Response.Headers.Location = "/moved/bare";
            context.Response.Headers.Link = Requests.Count == 2 ? header.Split('\n') : [];
            return Answer(context, Requests.Count == 1 ? 307 : 200, "application/json", Bytes.Of("[]"));
        };

        await ReadAsync(Api.ByLink());

        Assert.Equal(lastTarget, Last.Target);
    }

    [Fact]
    public async Task Only_the_clients_own_origin_gets_its_credentials()
    {
        var other = await StartServerAsync();
        Script(LinkTo($"{Address}2"), LinkTo($"{other}3"), LinkTo($"{other}4"), """{"entries":[]}""");
        var headers = new Dictionary<string, string> { ["X-Tenant"] = "north" };
        var api = new PagedListsClient(Address, new() { Transport = Transport, Headers = headers, TokenProvider = new(_ => Task.FromResult("t")) });

        await ReadAsync(api.ByUrl("key"));

        Assert.Equal(["Bearer t north key", "Bearer t north key", "  ", "  "], Requests.Select(seen => $"{seen["authorization"]} {seen["x-tenant"]} {seen["x-api-key"]}"));

        static string LinkTo(string url) => $$$"""{"entries":[],"meta":{"url":"{{{url}}}"}}""";
    }

    [Fact]
    public async Task With_no_base_address_the_first_page_says_whose_the_credentials_are()
    {
        var other = await StartServerAsync();
        Script($$$"""{"entries":[],"meta":{"url":"{{{other}}}"}}""", """{"entries":[]}""", """{"entries":[]}""");
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = Servers.TestCertificate.Trust(), UseProxy = false }) { DefaultRequestVersion = HttpVersion.Version20 };
        var list = new OddListsClient(http, new() { TokenProvider = new(_ => Task.FromResult("t")) }).From(Address);

        await ReadAsync(list);
        await ReadAsync(list.ResumeFrom($"{other}"));

        Assert.Equal(["Bearer t", null, null], Requests.Select(seen => seen["authorization"]));
    }

    [Fact]
    public async Task A_key_in_the_base_address_goes_with_a_link_to_the_same_origin_only()
    {
        var other = await StartServerAsync();
        Script([.. new[] { "/a?p=2", "/b?key=own", $"{other}c", "" }.Select(path => $$$"""{"entries":[],"meta":{"path":"{{{path}}}"}}""")]);

        await ReadAsync(new PagedListsClient(new Uri(Address, "?key=k"), Options).ByRelativeUrl());

        Assert.Equal(["/cursor?key=k", "/a?p=2&key=k", "/b?key=own", "/c"], Requests.Select(seen => seen.Target));
    }

    [Fact]
    public async Task Lists_that_count_from_one_count_pages_or_flag_their_last()
    {
        var api = new OddListsClient(Address, Options);
        Respond = context => context.Response.WriteAsync($$"""{"entries":[{"id":7}],"total":2,"has_more":{{(Requests.Count == 6 ? "true" : "false")}}}""");

        await ReadAsync(api.FromOne());
        await ReadAsync(api.ByPages());
        await ReadAsync(api.UntilFlag());

        Assert.Equal(["/?startIndex=1", "/?startIndex=2", "/?number=0", "/?number=1", "/", "/?after=7"], Requests.Select(seen => seen.Target));
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{"has_more":true,"error":"busy"}""")]
    public async Task Neither_a_flag_nor_the_switch_for_Refit_makes_a_failure_the_end(string body)
    {
        Script(body);

        await Assert.ThrowsAsync<ApiException>(() => ReadAsync(new OddListsClient(Address, Options).UntilFlag()));
    }

    [Fact]
    public async Task A_list_with_an_initializer_may_be_absent_but_not_for_an_error()
    {
        const string Page = """{"entries":[{"id":1}],"cursor":"a"}""";
        const string Failure = """{"ok":false,"error":"ratelimited"}""";
        var list = new OddListsClient(Address, Options).Lenient();
        Script(Page, """{"error":null}""", Page, Failure);

        await ReadAsync(list);
        var error = await Assert.ThrowsAsync<ApiException>(() => ReadAsync(list));

        Assert.Equal([1, 1], _seen);
        Assert.Equal(Failure, error.Content);
    }

    [Theory]
    [InlineData("""{"entries":[],"errors":[{"message":"busy"}]}""")]
    [InlineData("""{"more":false,"errors":["denied"]}""")]
    public async Task A_list_of_errors_never_looks_like_the_end(string failure)
    {
        Script("""{"entries":[{"id":1}],"cursor":"a","more":true,"errors":["slow"]}""", """{"entries":[],"cursor":"b","errors":["one is hidden"]}""", failure);

        var error = await Assert.ThrowsAsync<ApiException>(() => ReadAsync(new OddListsClient(Address, Options).Frozen()));

        Assert.Equal([1], _seen);
        Assert.Equal(failure, error.Content);
    }

    [Fact]
    public async Task An_immutable_list_may_be_absent_from_a_page_with_a_token()
    {
        Script("""{"cursor":"a"}""", """{"entries":[{"id":1}]}""");

        await ReadAsync(new OddListsClient(Address, Options).Frozen());

        Assert.Equal([1], _seen);
    }

    [Fact]
    public async Task Times_within_one_second_are_different_tokens()
    {
        const string Second = """[{"at":"2020-01-01T00:00:00.2Z"}]""";
        var json = new JsonSerializerOptions(JsonSerializerDefaults.Web).ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);
        var visits = new VisitsClient(Address, new() { Transport = Transport, Json = json, ValuesFollowJson = true }).ByTime();
        Script("""[{"at":"2020-01-01T00:00:00.1Z"}]""", Second, Second);

        await Assert.ThrowsAsync<ApiException>(async () => await visits.CountAsync(TestContext.Current.CancellationToken));

        Assert.Equal((3, "/?after=2020-01-01T00%3A00%3A00.2Z"), (Requests.Count, Last.Target));
    }

    [Fact]
    public async Task A_token_with_a_Parse_method_can_be_resumed_from()
    {
        Script("[]");

        await new VisitsClient(Address, Options).ByTicket().ResumeFrom("T-1").CountAsync(TestContext.Current.CancellationToken);

        Assert.Equal("/?after=T-1", Last.Target);
    }

    [Fact]
    public async Task Each_page_has_its_own_timeout_and_interceptors()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var calls = 0;
        Serve(6, pageSize: 2);

        Interceptor slow = (request, next, cancellation) =>
        {
            calls++;
            clock.Advance(TimeSpan.FromSeconds(60));
            return next(request, cancellation);
        };

        await ReadAsync(new PagedListsClient(Address, new() { Transport = Transport, TimeProvider = clock, Interceptors = [slow] }).ByCursor());

        Assert.Equal((6, 3), (_seen.Count, calls));
    }

    [Fact]
    public async Task Leaving_the_loop_cancels_a_prefetch()
    {
        var (arrived, abandoned) = (new TaskCompletionSource(), new TaskCompletionSource());

        Respond = async context =>
        {
            if (Requests.Count == 1)
            {
                await context.Response.WriteAsync(Sheet(1, "a"));
                return;
            }

            arrived.SetResult();
            await HangAsync(context);
            abandoned.SetResult();
        };

        await foreach (var entry in Api.ByCursor().WithPrefetch())
        {
            await arrived.Task.Soon();
            break;
        }

        await abandoned.Task.Soon();
        Assert.Equal(2, Requests.Count);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Either_token_cancels_a_page(bool isArgument)
    {
        using var source = new CancellationTokenSource();

        Respond = async context =>
        {
            await source.CancelAsync();
            await HangAsync(context);
        };

        var reading = Api.ByCursor(cancellation: isArgument ? source.Token : default).ToListAsync(isArgument ? default : source.Token);

        Assert.Equal(source.Token, (await Assert.ThrowsAnyAsync<OperationCanceledException>(reading.AsTask)).CancellationToken);
    }

    private static string Sheet(int id, string cursor) => $$$"""{"entries":[{"id":{{{id}}}}],"meta":{"cursor":"{{{cursor}}}"}}""";

    private void Serve(int count, int pageSize) => Respond = context => new PagedLists(count, pageSize).AnswerAsync(context, Last.Body);

    private void Script(params string[] pages) => Respond = context => context.Response.WriteAsync(pages[Requests.Count - 1]);

    private async Task ReadAsync(IAsyncEnumerable<Entry> entries)
    {
        await foreach (var entry in entries)
        {
            _seen.Add(entry.Id);
        }
    }
}
