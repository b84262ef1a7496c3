using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Plait.Connections;
using Plait.Dialing;

namespace Plait.Transports;

/// <summary>The activity source and meter, both named "Plait", by OpenTelemetry's conventions for HTTP clients.</summary>
internal static class Instruments
{
    private const string Name = "Plait";

    private static readonly ConcurrentDictionary<ConnectionRecord, bool> Connections = new();
    private static readonly Meter Meter = CreateMeter();

    private static readonly Histogram<double> ConnectionDuration = Meter.CreateHistogram(
        "http.client.connection.duration",
        unit: "s",
        description: "How long connections stayed open.",
        advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300] });

    public static ActivitySource Source { get; } = new(Name);

    public static Histogram<double> RequestDuration { get; } = Meter.CreateHistogram(
        "http.client.request.duration",
        unit: "s",
        description: "The time from sending a request to its response's header section.",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10],
        });

    public static UpDownCounter<long> ActiveRequests { get; } =
        Meter.CreateUpDownCounter<long>("http.client.active_requests", "{request}", "Requests that await a response.");

    public static TagList Describe(Origin origin) => new()
    {
        { "url.scheme", origin.IsSecure ? "https" : "http" },
        { "server.address", origin.Host },
        { "server.port", origin.Port },
    };

    /// <summary>Counts a connection as open until the result is disposed.</summary>
    public static IDisposable TrackConnection(Multiplexer connection, Origin origin)
    {
        var record = new ConnectionRecord(connection, origin);
        Connections[record] = true;
        return record;
    }

    private static Meter CreateMeter()
    {
        var meter = new Meter(Name);
        meter.CreateObservableUpDownCounter("http.client.open_connections", CountConnections, "{connection}", "Open connections.");
        return meter;
    }

    private static IEnumerable<Measurement<long>> CountConnections()
    {
        foreach (var group in Connections.Keys.CountBy(record => new ConnectionState(record.Origin, record.IsActive)))
        {
            var tags = DescribeConnection(group.Key.Origin);
            tags.Add("http.connection.state", group.Key.IsActive ? "active" : "idle");
            yield return new Measurement<long>(group.Value, in tags);
        }
    }

    private static TagList DescribeConnection(Origin origin)
    {
        var tags = Describe(origin);
        tags.Add("network.protocol.version", "2");
        return tags;
    }

    /// <summary>A class, as a tuple would give a native program one more copy of Dictionary.</summary>
    private sealed record ConnectionState(Origin Origin, bool IsActive);

    private sealed class ConnectionRecord(Multiplexer connection, Origin origin) : IDisposable
    {
        private readonly long _openedAt = connection.Options.TimeProvider.GetTimestamp();

        public Origin Origin => origin;

        public bool IsActive => connection.GetStatistics().ActiveStreams > 0;

        public void Dispose()
        {
            Connections.TryRemove(this, out _);
            ConnectionDuration.Record(connection.Options.TimeProvider.GetElapsedTime(_openedAt).TotalSeconds, DescribeConnection(origin));
        }
    }
}
