using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace Plait.Tests;

/// <summary>Stands in for a server: keeps the body that it was sent, and gives the answer that it was told to.</summary>
internal sealed class Mirror : HttpMessageHandler
{
    public Mirror() => Client = new HttpClient(this) { BaseAddress = new Uri("http://localhost") };

    public HttpClient Client { get; }

    public string Answer { get; set; } = "null";

    public string ContentType { get; set; } = "application/json";

    public HttpStatusCode Status { get; set; } = HttpStatusCode.OK;

    public string? Sent { get; private set; }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        Sent = request.Content is null ? null : await request.Content.ReadAsStringAsync(cancellationToken);
        var content = new ByteArrayContent(Encoding.UTF8.GetBytes(Answer)) { Headers = { ContentType = new MediaTypeHeaderValue(ContentType) } };
        return new HttpResponseMessage(Status) { Content = content };
    }
}
