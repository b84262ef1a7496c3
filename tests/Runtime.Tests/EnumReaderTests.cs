using System.Text.Json;
using System.Text.Json.Serialization;
using Plait.Calls;

namespace Plait.Tests;

public sealed partial class EnumReaderTests
{
    [Theory]
    [InlineData("""{"day":"monday","other":"Friday","third":null}""")]
    [InlineData("""{"day":1,"other":5}""")]
    public void A_native_program_reads_names_in_properties(string json)
    {
        var options = new JsonSerializerOptions(JsonSerializerDefaults.Web) { TypeInfoResolver = Context.Default };
        EnumReaders.AddToProperties(options);

        Assert.Equal(new Plan(DayOfWeek.Monday, DayOfWeek.Friday), JsonSerializer.Deserialize<Plan>(json, options));
        Assert.IsAssignableFrom<JsonConverter<DayOfWeek>>(options.GetTypeInfo(typeof(DayOfWeek)).Converter);
    }

    [Fact]
    public void A_converter_of_the_user_still_gets_one_of_the_type_that_it_expects()
    {
        var options = new JsonSerializerOptions(JsonSerializerOptions.Web);
        EnumReaders.AddTo(options);

        Assert.IsAssignableFrom<JsonConverter<DayOfWeek>>(options.GetConverter(typeof(DayOfWeek)));
    }

    internal sealed record Plan(DayOfWeek Day, DayOfWeek? Other)
    {
        public DayOfWeek? Third { get; set; }
    }

    [JsonSerializable(typeof(Plan))]
    private sealed partial class Context : JsonSerializerContext;
}
