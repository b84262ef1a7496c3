using Plait.Streaming;

namespace Plait.Calls;

/// <summary>What a response's content type says of its items.</summary>
internal enum StreamFormat
{
    Events,

    /// <summary>The type says nothing, and the method asked for events.</summary>
    MislabelledEvents,
    JsonLines,

    /// <summary>RFC 7464.</summary>
    JsonRecords,

    /// <summary>An array, one value or several: only the body tells.</summary>
    Json,
}

/// <summary>Picks the parser for a response of a stream.</summary>
internal static class StreamFormats
{
    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>Returns null for a type that the stream does not take.</summary>
    public static StreamFormat? Of(MediaType type, StreamPlan plan) => type switch
    {
        { IsEventStream: true } => StreamFormat.Events,

        // WHATWG HTML §9.2.2
        _ when plan.Reconnects => null,
        { Name: "" or "text/plain" or "application/octet-stream" } when plan.AsksForEvents => StreamFormat.MislabelledEvents,

        // Their items have no names, and would all be skipped.
        _ when plan.SkipsUnnamed => null,
        { IsJsonLines: true } => StreamFormat.JsonLines,
        { IsJsonSequence: true } => StreamFormat.JsonRecords,
        { IsJson: true } => StreamFormat.Json,
        _ => null,
    };

    public static bool IsBlank(ReadOnlySpan<byte> text) => !text.ContainsAnyExcept(Blanks);

    /// <summary>Returns null while too little of the body has arrived to tell.</summary>
    public static ItemParser? TryCreateParser(StreamFormat format, ReadOnlySpan<byte> start, bool isAll, StreamPlan plan, EventSourceState state)
    {
        var limit = plan.Call.Endpoint.Options.MaxEventSize;
        var json = plan.Call.Endpoint.Json.ReaderOptions;

        return format switch
        {
            StreamFormat.Events or StreamFormat.MislabelledEvents => Events(isMislabelled: format != StreamFormat.Events),
            StreamFormat.JsonLines => new JsonLinesParser(limit),
            StreamFormat.JsonRecords => new JsonSequenceParser(json, hasSeparators: true, limit),
            _ => start.TrimStart(Blanks) switch
            {
                [] when !isAll => null,
                [(byte)'[', .. var rest] when plan.HasListItems(plan.Call) => rest.TrimStart(Blanks) switch
                {
                    [] when !isAll && start.Length <= limit => null,

                    // An empty list is the first item if anything follows it.
                    [(byte)']', .. var after] when IsBlank(after) && !isAll && start.Length <= limit => null,
                    [(byte)']', .. var after] when !IsBlank(after) => new JsonSequenceParser(json, hasSeparators: false, limit),

                    // Only lists and nulls can be the elements of an array of lists.
                    [(byte)'[' or (byte)']' or (byte)'n' or (byte)'/', ..] => new JsonArrayParser(json, limit),
                    _ => new JsonSequenceParser(json, hasSeparators: false, limit),
                },
                [(byte)'[' or (byte)'/', ..] => new JsonArrayParser(json, limit),

                // No JSON starts as a field or a comment does.
                [(byte)'d' or (byte)'e' or (byte)'i' or (byte)'r' or (byte)':', ..] when plan.AsksForEvents => Events(isMislabelled: true),
                _ => new JsonSequenceParser(json, hasSeparators: false, limit),
            },
        };

        EventStreamParser Events(bool isMislabelled) =>
            new(state, limit) { Stray = plan.Reconnects ? null : new StrayText(isMislabelled), EndMarker = plan.EndMarker };
    }
}
