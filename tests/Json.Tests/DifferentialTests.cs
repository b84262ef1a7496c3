using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Plait.Tests.Zoo;

namespace Plait.Tests;

/// <summary>Generated JSON beside System.Text.Json by reflection: the same value or refusal, the same path, and the same bytes.</summary>
public sealed class DifferentialTests
{
    private static readonly int Documents = int.TryParse(Environment.GetEnvironmentVariable("PLAIT_JSON_DOCUMENTS"), out var count) ? count : 300;

    private static readonly Dictionary<string, JsonSerializerOptions?> Settings = new()
    {
        ["none"] = null,
        ["web"] = new(JsonSerializerDefaults.Web),
        ["general"] = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault, WriteIndented = true, IndentSize = 1, NewLine = "\r\n" },
        ["snake"] = new(JsonSerializerDefaults.Web)
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DictionaryKeyPolicy = JsonNamingPolicy.KebabCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            AllowOutOfOrderMetadataProperties = true,
            AllowTrailingCommas = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        },
    };

    /// <summary>With no settings, the names of plain enums are read too.</summary>
    public static TheoryData<string, string> Cases =>
    [
        .. from method in typeof(IZoo).GetMethods()
           from settings in Settings.Keys
           where (method.Name, settings) is not (nameof(IZoo.EchoPlainEnums), "none")
           where method.Name != nameof(IZoo.EchoExtendedByNode) || settings is "none" or "web"
           select (method.Name, settings),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_mutated_document_is_read_and_written_as_the_serializer_does(string name, string settings)
    {
        var method = typeof(IZoo).GetMethod(name)!;
        using var pair = new Pair(method, Settings[settings]);
        var mutations = new Mutations(new Random(name.Sum(letter => letter)));
        var seed = pair.Seed;

        Assert.True(await pair.CompareAsync(seed), $"The serializer refuses the seed {seed}");

        for (var i = 0; i < Documents; i++)
        {
            await pair.CompareAsync(mutations.Of(seed));
        }
    }

    [Theory]
    [InlineData(63)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(5000)]
    public async Task Nesting_has_the_limit_of_the_serializer(int depth)
    {
        using var pair = new Pair(typeof(IZoo).GetMethod(nameof(IZoo.EchoNode))!, options: null);
        var chain = Enumerable.Range(1, depth - 1).Aggregate(new Node(0, null, null), (next, value) => new Node(value, next, null));

        Assert.Equal(depth <= 64, await pair.CompareAsync($"{string.Concat(Enumerable.Repeat("{\"next\":", depth))}null{new string('}', depth)}"));
        Assert.Equal(depth < 64, await pair.CompareWritingAsync(chain));
    }

    [Fact]
    public async Task Values_that_no_document_gives_are_written_as_the_serializer_does()
    {
        var cycle = new Node(1, null, []);
        cycle.Children!.Add(cycle);

        (string Method, object Value, bool IsWritten)[] cases =
        [
            (nameof(IZoo.EchoNode), cycle, false),
            (nameof(IZoo.EchoMessageArray), new Message[] { new RichText { Id = 1, Body = "a", IsBold = true }, new Ping { Id = 2 } }, true),
            (nameof(IZoo.EchoListOfICommand), new List<ICommand> { new Unlisted() }, false),
            (nameof(IZoo.EchoSummary), new Detailed(1, "more"), true),
            (nameof(IZoo.EchoDoubleOrNull), double.NaN, false),
            (nameof(IZoo.EchoPet), new Pet(1, "half \ud800 of a pair"), true),
            (nameof(IZoo.EchoExtendedRecord), new ExtendedRecord(1) { Rest = { ["text"] = "a", ["number"] = 1.5, ["id"] = Guid.Empty } }, true),
            (nameof(IZoo.EchoLists), new Lists(null, null, new Point[1], null, Enumerable.Repeat(0.5, 2), [null], [true], null, null, null, null), true),
        ];

        foreach (var (method, value, isWritten) in cases)
        {
            using var pair = new Pair(typeof(IZoo).GetMethod(method)!, options: null);
            Assert.Equal(isWritten, await pair.CompareWritingAsync(value));
        }
    }

    /// <summary>One method of the client, and the serializer with the same options.</summary>
    private sealed class Pair : IDisposable
    {
        private readonly Mirror _mirror = new();
        private readonly MethodInfo _method;
        private readonly ZooClient _client;
        private readonly Type _type;
        private readonly JsonSerializerOptions _serializer;
        private readonly object? _anyValue;

        public Pair(MethodInfo method, JsonSerializerOptions? options)
        {
            _method = method;
            _type = method.GetParameters()[0].ParameterType;
            _client = new ZooClient(_mirror.Client, new ApiOptions { Json = options });
            _serializer = WithReflection(options);

            var written = method.GetCustomAttribute<SeedAttribute>()!.Json;
            var value = JsonSerializer.Deserialize(written, _type, WithReflection(null));
            var inFull = WithReflection(options);
            inFull.DefaultIgnoreCondition = JsonIgnoreCondition.Never;
            inFull.DictionaryKeyPolicy = null;

            Seed = _serializer.PropertyNamingPolicy == JsonNamingPolicy.CamelCase ? written : JsonSerializer.Serialize(value, _type, inFull);
            _anyValue = _type.IsValueType ? value : null;
        }

        /// <summary>The method's sound document, with the names that these options expect.</summary>
        public string Seed { get; }

        /// <summary>Returns whether the document was read.</summary>
        public async Task<bool> CompareAsync(string document)
        {
            object? value = null;
            var expected = await DescribeAsync(() => Task.FromResult(Dump.Of(value = JsonSerializer.Deserialize(document, _type, _serializer))));
            var actual = await DescribeAsync(async () => Dump.Of(await CallAsync(_anyValue, document)));

            Assert.True(expected == actual || IsRefusedNearby(document, expected, actual), $"{document}\nSerializer: {expected}\nGenerated:  {actual}");

            // The serializer writes such extension data as an object with no name, which is not JSON.
            if (value is not (null or ExtendedByNode))
            {
                await CompareWritingAsync(value);
            }

            return value is not null;
        }

        /// <summary>Returns whether the value was written.</summary>
        public async Task<bool> CompareWritingAsync(object value)
        {
            string? expected = null;
            var refusal = Record.Exception(() => expected = JsonSerializer.Serialize(value, _type, _serializer));
            var failure = await Record.ExceptionAsync(() => CallAsync(value, Seed));

            Assert.True(refusal is JsonException ? failure is JsonException : refusal?.GetType() == failure?.GetType(), $"Serializer: {refusal?.Message ?? expected}\nGenerated: {failure?.ToString() ?? _mirror.Sent}");
            Assert.Equal((refusal as JsonException)?.Path, (failure as JsonException)?.Path);
            Assert.Equal(expected, refusal is null ? _mirror.Sent : null);
            return refusal is null;
        }

        public void Dispose() => _mirror.Dispose();

        private static JsonSerializerOptions WithReflection(JsonSerializerOptions? options) =>
            new(options ?? new(JsonSerializerDefaults.Web)) { TypeInfoResolver = Reflection };

        private static DefaultJsonTypeInfoResolver Reflection { get; } = new();

        /// <summary>
        /// For a fault in the syntax, the serializer may name the sound value before it, or the one that it was skipping.
        /// For the names of preserved references it has errors of its own.
        /// </summary>
        private bool IsRefusedNearby(string document, string expected, string actual)
        {
            bool Has(string name) => document.Contains($"\"{name}\":", StringComparison.Ordinal);

            var areBothRefusals = actual.StartsWith("refused", StringComparison.Ordinal) && expected.StartsWith("refused", StringComparison.Ordinal);
            var isOnTheWay = expected.StartsWith(actual, StringComparison.Ordinal) || actual.StartsWith(expected, StringComparison.Ordinal);
            var isMalformed = Has("\\ud800") || Record.Exception(() => JsonSerializer.Deserialize<JsonElement>(document, _serializer)) is not null;
            return areBothRefusals && ((isMalformed && isOnTheWay) || Has("$id") || Has("$ref") || Has("$values"));
        }

        private static async Task<string> DescribeAsync(Func<Task<string>> read)
        {
            try
            {
                return await read();
            }
            catch (Exception error)
            {
                // What a model's own code throws comes in a JsonException with no path.
                var cause = error is ApiException { InnerException: { } inner } ? inner : error;
                cause = cause is JsonException { Path: null, InnerException: { } thrown } ? thrown : cause;
                return cause is JsonException json ? $"refused at {json.Path}" : $"refused by {cause.GetType().Name}";
            }
        }

        private async Task<object?> CallAsync(object? argument, string answer)
        {
            _mirror.Answer = answer;
            var task = (Task)_method.Invoke(_client, BindingFlags.DoNotWrapExceptions, binder: null, [argument], culture: null)!;
            await task;
            return task.GetType().GetProperty(nameof(Task<>.Result))!.GetValue(task);
        }
    }
}
