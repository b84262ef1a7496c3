using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Mvc;

namespace Plait.Tests;

/// <summary>What MVC describes in one way, and answers or binds in another.</summary>
[ApiController]
[Route("errands")]
public sealed class ErrandsController : ControllerBase
{
    [JsonConverter(typeof(JsonStringEnumConverter<Progress>))]
    public enum Progress
    {
        Open,
        Done,
    }

    [HttpGet("id", Name = nameof(GetId))]
    public ActionResult<Guid> GetId() => Ok(Guid.AllBitsSet);

    [HttpGet("progress", Name = nameof(GetProgress))]
    public ActionResult<Progress> GetProgress() => Ok(Progress.Done);

    [HttpGet("title", Name = nameof(GetTitle))]
    public ActionResult<string> GetTitle() => Ok("\"Feed\"");

    [HttpGet("receipt", Name = nameof(GetReceipt))]
    [ProducesResponseType<FileContentResult>(200)]
    public IActionResult GetReceipt() => File("%PDF"u8.ToArray(), "application/pdf");

    [HttpPost("basket", Name = nameof(Fill))]
    public ActionResult<string> Fill([FromForm] Basket basket) => Ok(string.Join(',', basket.Lines.Select(line => $"{line.Count} {line.Name}")));

    [HttpGet("search", Name = nameof(Search))]
    public ActionResult<string> Search([FromQuery] Filter filter) => Ok(string.Join(',', filter.Tags));

    public sealed record Line(string Name, int Count);

    public sealed record Basket(List<Line> Lines);

    public sealed record Filter(Dictionary<string, string> Tags, int Page = 0);
}
