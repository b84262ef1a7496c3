namespace Plait.Tests;

public sealed class CallSiteRuleTests
{
    [Theory]
    [InlineData("""_ = new Http2Request(⟦PLT001|HttpMethod.Connect⟧, null);""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Connect, ⟦PLT003|"/"⟧) { Authority = ⟦PLT002|"a.test"⟧, Scheme = ⟦PLT003|"https"⟧ };""")]
    [InlineData("""_ = new Http2Request(new HttpMethod("CONNECT"), null) { Authority = text, Headers = [new(⟦PLT004|"content-length"⟧, text)] };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Get, "/") { Protocol = ⟦PLT006|"websocket"⟧ };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Connect, ⟦PLT006|null⟧) { Protocol = "websocket" };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Get, ⟦PLT020|"/a#b"⟧) { Headers = [new("a", ⟦PLT010|"b\n"⟧), new(⟦PLT011|":path"⟧, text), new("TE", ⟦PLT013|"gzip"⟧)] };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Get, text) { Headers = [new("Range", text), new(⟦PLT014|"range"⟧, text), new("Authorization", ⟦PLT017|"Bearer abc"⟧)] };""")]
    [InlineData("""_ = new HeaderField(Value: "close", Name: ⟦PLT012|"Connection"⟧);""")]
    [InlineData("""await stream.CompleteAsync([new("digest", text), new(⟦PLT016|"Content-Length"⟧, "1")]);""")]
    [InlineData("""_ = new Http2Settings() with { MaxFrameSize = ⟦PLT062|1 << 24⟧, InitialWindowSize = ⟦PLT062|-1⟧, HeaderTableSize = 0 };""")]
    [InlineData("""_ = new Http2Options { PaddingBlockSize = ⟦PLT062|257⟧, MaxRedirects = text.Length };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Connect, null) { Authority = "a.test:1", Headers = [new("a", "é"), new("a", "b"), new(text, text)] };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Connect, text) { Protocol = text, Headers = [text is "" ? new("Range", "a") : new("Range", "b")] };""")]
    [InlineData("""_ = new Http2Request(HttpMethod.Options, "*") { Headers = [new("content-length", "0")] };""")]
    public Task Constants_for_the_connection_API(string statements) => Marked.CheckAsync(Marked.InMethod(statements));

    [Theory]
    [InlineData("""⟦PLT060|shop.Watch(token)⟧; _ = ⟦PLT060|new ShopClient(addresses[0]).Watch(token)⟧;""")]
    [InlineData("""var pets = ⟦PLT060|shop.Watch(token)⟧; ⟦PLT060|shop.Watch(token)⟧.WithCancellation(token);""")]
    [InlineData("""var pets = shop.Watch(token); await foreach (var pet in pets) { } Func<object> later = () => shop.Watch(token); GC.KeepAlive(shop.Watch(token));""")]
    [InlineData("""Action check = () => shop.Watch(token); _ = Other(); static async IAsyncEnumerable<int> Other() { await Task.Yield(); yield break; }""")]
    public Task Streams_that_are_never_read(string statements) => Marked.CheckAsync(Marked.InMethod(statements));

    [Theory]
    [InlineData("""while (text is "") { await new ShopClient(addresses[0], new() { Transport = ⟦PLT061|new Http2Transport()⟧ }).Ping(); }""")]
    [InlineData("""for (var i = 0; i < 9; i++) { if (i > 0) { using var http = new HttpClient(⟦PLT061|new Http2Handler()⟧); } }""")]
    [InlineData("""using var shared = new Http2Transport(); foreach (var _ in addresses) { using var http = new HttpClient(new Http2Handler(shared)); }""")]
    [InlineData("""var kept = new List<IShop>(); foreach (var to in addresses) { var own = new Http2Transport(); kept.Add(new ShopClient(to, new() { Transport = own })); }""")]
    [InlineData("""var kept = new Http2Transport[2]; for (var i = 0; i < 2; i++) { kept[i] = new Http2Transport(); }""")]
    public Task Transports_in_loops(string statements) => Marked.CheckAsync(Marked.InMethod(statements));
}
