using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Plait.Tests.Values;

public sealed class Shipment
{
    public string Name { get; set; } = "";

    public Grant Grant { get; set; }

    public DateTimeOffset Due { get; set; }

    public bool IsFragile { get; set; }

    public Line? Main { get; set; }

    public List<Line> Lines { get; set; } = [];

    public List<int> Sizes { get; set; } = [];

    public Dictionary<string, Line> Named { get; set; } = [];

    public Dictionary<string, int> Counts { get; set; } = [];
}

public sealed class Dossier
{
    public Shipment Shipment { get; set; } = new();

    public IFormFile? Scan { get; set; }
}

[ApiClient]
public interface IBound
{
    [Get("/mvc/query")] Task<Shipment> Query(Shipment shipment);

    [Get("/mvc/bytes")] Task<string> Bytes(byte[] token);

    [Post("/{kind}/form")] Task<Shipment> Form(string kind, [Body(BodySerializationMethod.UrlEncoded, Nesting = KeyNesting.Indexers)] Shipment shipment);

    [Post("/{kind}/form"), Multipart] Task<Shipment> Parts(string kind, [FormObject(Nesting = KeyNesting.Indexers)] Shipment shipment);

    [Post("/mvc/form")] Task<Shipment> Brackets([Body(BodySerializationMethod.UrlEncoded, Nesting = KeyNesting.Brackets)] Shipment shipment);

    [Post("/{kind}/dossier"), Multipart] Task<string> Dossier(string kind, [FormObject] Dossier dossier);
}

[Route("mvc")]
public sealed class BoundController : ControllerBase
{
    [HttpGet("query")]
    public IActionResult Query([FromQuery] Shipment shipment) => Ok(shipment);

    [HttpGet("bytes")]
    public IActionResult Bytes([FromQuery] byte[] token) => Content(Convert.ToHexString(token));

    [HttpPost("form")]
    public IActionResult Form([FromForm] Shipment shipment) => Ok(shipment);

    [HttpPost("dossier")]
    public async Task<IActionResult> Dossier([FromForm] Dossier dossier) => Content(await DescribeAsync(dossier));

    internal static async Task<string> DescribeAsync(Dossier dossier) =>
        $"{dossier.Shipment.Lines[1].Name} {dossier.Scan!.FileName} {Encoding.UTF8.GetString(await dossier.Scan.OpenReadStream().ReadAllAsync())}";
}

/// <summary>What is sent comes back whole from the binders of MVC and of minimal APIs.</summary>
public sealed class AspNetBindingTests : IAsyncLifetime
{
    private static readonly Shipment Sent = new()
    {
        Name = "a b&c=é+",
        Grant = Grant.DeviceCode,
        Due = new DateTimeOffset(2026, 3, 4, 5, 6, 7, TimeSpan.FromHours(1)),
        IsFragile = true,
        Main = new("box", 1.5m),
        Lines = [new("tea", 5), new("jam", 6)],
        Sizes = [1, 2],
        Named = { ["gift"] = new("pen", 2) },
        Counts = { ["tea"] = 3 },
    };

    private WebApplication _app = null!;

    private BoundClient Api => new(new Uri(_app.Urls.Single()));

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddControllers().AddApplicationPart(typeof(BoundController).Assembly);

        _app = builder.Build();
        _app.MapControllers();
        _app.MapPost("/minimal/form", ([FromForm] Shipment shipment) => shipment).DisableAntiforgery();
        _app.MapPost("/minimal/dossier", ([FromForm] Dossier dossier) => BoundController.DescribeAsync(dossier)).DisableAntiforgery();
        await _app.StartAsync();
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    [Fact]
    public async Task A_query() => AssertWhole(await Api.Query(Sent));

    [Fact]
    public async Task Bytes_in_a_query() => Assert.Equal("FBFF", await Api.Bytes([0xfb, 0xff]));

    [Fact]
    public async Task A_form_in_brackets() => AssertWhole(await Api.Brackets(Sent));

    [Theory]
    [InlineData("mvc")]
    [InlineData("minimal")]
    public async Task A_form_and_parts(string kind)
    {
        AssertWhole(await Api.Form(kind, Sent));
        AssertWhole(await Api.Parts(kind, Sent));
    }

    [Theory]
    [InlineData("mvc")]
    [InlineData("minimal")]
    public async Task A_model_with_a_file(string kind)
    {
        var scan = new FormFile(new MemoryStream("one"u8.ToArray()), 0, 3, "field", "a.pdf");

        Assert.Equal("jam a.pdf one", await Api.Dossier(kind, new Dossier { Shipment = Sent, Scan = scan }));
    }

    private static void AssertWhole(Shipment bound) => Assert.Equal(JsonSerializer.Serialize(Sent), JsonSerializer.Serialize(bound));
}
