using System.Net;
using System.Net.WebSockets;

namespace Plait.Tests;

/// <summary>A hand-written fake can make whatever a real client gives.</summary>
public sealed class FakeTests
{
    [Fact]
    public void Every_public_result_and_exception_has_a_public_constructor()
    {
        Type[] results = [typeof(ApiResponse), typeof(ApiResponse<>), typeof(ApiProblem), typeof(HeaderList), typeof(StreamOpened), typeof(StreamDropped), typeof(WebSocketChannel<,>)];
        var exceptions = typeof(ApiException).Assembly.GetExportedTypes().Where(type => type.IsAssignableTo(typeof(Exception)));

        Assert.All(results.Concat(exceptions), type => Assert.NotEmpty(type.GetConstructors()));
    }

    [Fact]
    public void A_response_has_an_error_only_with_a_failing_status()
    {
        var found = new ApiResponse<Pet>(HttpStatusCode.OK, new Pet(7, "Rex"));
        var refused = new ApiResponse<Pet>(HttpStatusCode.TooManyRequests, null) { Headers = new(("Retry-After", "3")) };

        Assert.Equal((true, 7, "OK"), (found.IsSuccessful, found.Content!.Id, found.ReasonPhrase));
        Assert.Equal((HttpStatusCode.TooManyRequests, "3"), (refused.Error!.StatusCode, refused.Error.Headers["retry-after"]));
        Assert.Same(refused.Error, Assert.Throws<ApiException>(refused.EnsureSuccess));
    }

    [Fact]
    public void An_error_has_its_body_as_a_type_and_as_problem_details()
    {
        var error = new ApiException(HttpStatusCode.Conflict, """{"title":"Taken","id":7}""") { Headers = new(("Content-Type", "application/problem+json")) };
        var response = new ApiResponse<Pet>(new ApiException<Pet>(HttpStatusCode.Gone, new Pet(1, "Tom")));

        Assert.Equal(("Taken", 7), (error.Problem!.Title, error.GetContentAs<Pet>()!.Id));
        Assert.Equal((HttpStatusCode.Gone, "Tom"), (response.StatusCode, response.Error!.GetContentAs<Pet>()!.Name));
        Assert.Equal(HttpRequestError.ConnectionError, new Http2Exception(Http2ErrorKind.ConnectFailed, "Refused.").HttpRequestError);
    }

    [Fact]
    public async Task A_channel_gives_its_script_and_tells_what_was_sent()
    {
        var sent = new List<string>();
        await using var channel = new WebSocketChannel<string, int>(AsyncEnumerable.Range(1, 3), sent.Add);

        await channel.SendAsync("hello");

        Assert.Equal(1, await channel.ReadAllAsync().FirstAsync());
        Assert.Equal([2, 3], await channel.ReadAllAsync().ToListAsync());
        Assert.Equal(["hello"], sent);
        Assert.Equal(WebSocketCloseStatus.NormalClosure, channel.CloseStatus);
        await Assert.ThrowsAsync<WebSocketException>(async () => await channel.SendAsync("late"));
    }
}
