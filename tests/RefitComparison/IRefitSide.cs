using Refit;

#pragma warning disable RF006 // Refit 16 builds these requests by reflection, and Refit 17 cannot.

namespace Comparison;

public interface IRefitSide
{
    [Get("/pets/{id}")] Task Segment(string id);

    [Get("/pets/{id}")] Task DateSegment(DateTime id);

    [Get("/pets")] Task Rooted();

    [Get("/q")] Task Text(string text);

    [Get("/q")] Task List(int[] ids);

    [Get("/q")] Task Csv([Query(CollectionFormat.Csv)] int[] ids);

    [Get("/q")] Task Flag(bool flag);

    [Get("/q")] Task Date(DateTime at);

    [Get("/q")] Task Day(DateOnly day);

    [Get("/q")] Task Choice(Coat coat);

    [Get("/q")] Task Named([Query("x")] int page);

    [Get("/q")] Task Flattened(Filter filter);

    [Get("/")] Task NumberHeader([Header("X-Test")] double value);

    [Get("/")] Task FlagHeader([Header("X-Test")] bool value);

    [Get("/")] Task TextHeader([Header("X-Test")] string value);

    [Post("/")] Task Json([Body] Filter? body);

    [Post("/")] Task Bytes([Body] byte[] body);

    [Post("/")] Task Stream([Body] Stream body);

    [Post("/")] Task UnmarkedList(int[] ids);

    [Post("/")] Task Form([Body(BodySerializationMethod.UrlEncoded)] Login form);

    [Post("/"), Multipart] Task GuidPart(Guid id);

    [Post("/"), Multipart] Task File(ByteArrayPart file);

    [Get("/q")] Task Moment(DateTimeOffset at, TimeOnly time, TimeSpan length);

    [Get("/q")] Task Others(double ratio, decimal price, Guid id, Uri link, char letter, Access access, int? none);

    [Get("/q")] Task Texts(string?[] tags);

    [Get("/q")] Task Multi([Query(CollectionFormat.Multi)] int[] ids);

    [Get("/q")] Task Formatted([Query(Format = "0.00")] double price, [Query(Format = "yyyy")] DateTime at);

    [Get("/q")] Task Nested(Search search);

    [Get("/q")] Task Entries([Query] Dictionary<string, object?> values);

    [Get("/q")] Task Untyped([Query] object values);

    [Get("/q/{flag}/{coat}")] Task Segments(bool flag, Coat coat);

    [Get("/")] Task EnumHeader([Header("X-Test")] Coat value);

    [Get("/")] Task DateHeader([Header("X-Test")] DateTime value);

    [Post("/")] Task Anything([Body] object body);

    [Post("/")] Task Words([Body] string body);

    [Post("/")] Task RichForm([Body(BodySerializationMethod.UrlEncoded)] Search form);

    [Post("/ages/{filter.MaxAge}")] Task RoutedMember(Filter filter);

    [Get("/q"), QueryUriFormat(UriFormat.Unescaped)] Task Unescaped(string text);

    [Get("/q")] Task SecretQuery(Secrets secrets);

    [Post("/")] Task SecretForm([Body(BodySerializationMethod.UrlEncoded)] Secrets secrets);

    [Get("/q")] Task OwnText(Term term, byte[] hash);

    [Get("/q")] Task NestedOwnText(Lookup lookup);

    [Post("/")] Task OwnTextForm([Body(BodySerializationMethod.UrlEncoded)] Lookup lookup);

    [Post("/")] Task Memory([Body] ReadOnlyMemory<byte> bytes);

    [Get("/")] Task<byte[]> ReadBytes();

    [Post("/")] Task UnmarkedValues(int id, string name, Coat coat);

    [Post("/"), Multipart] Task Parts(string name, int count, bool flag, Coat coat, DateTime at);

    [Post("/"), Multipart] Task ListParts(string[] names, int[] ids, Filter filter);

    [Post("/"), Multipart] Task BinaryParts(byte[] bytes, Stream stream);

    [Get("/")] Task<Filter> ReadModel();

    [Get("/")] Task<int> ReadNumber();

    [Get("/")] Task<string> ReadText();

    [Get("/")] Task<Loose> ReadLoose();

    [Get("/")] Task<ApiResponse<int>> ReadResponse();
}

/// <summary>Apart, since Refit 16 may refuse a whole interface for this route.</summary>
public interface IRefitUnrooted
{
    [Get("pets")] Task Unrooted();
}
