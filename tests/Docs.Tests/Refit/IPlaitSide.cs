using Plait;

namespace Comparison;

[ApiClient]
public interface IPlaitSide
{
    [Get("/pets/{id}")] Task Segment(string id);

    [Get("/pets/{id}")] Task DateSegment(DateTime id);

    [Get("pets")] Task Unrooted();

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

    [Post("/"), Multipart] Task File(FilePart file);
}
