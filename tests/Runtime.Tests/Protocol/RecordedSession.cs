using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait.Tests;

/// <summary>A session of either role whose events are written down, and whose content is read at once.</summary>
internal sealed class RecordedSession : ISessionEvents
{
    private readonly ByteBuffer _input = new();

    public RecordedSession(SessionOptions options)
    {
        Session = new Session(options, this);
    }

    public Session Session { get; }

    public List<string> Events { get; } = [];

    public List<SessionStream> Offered { get; } = [];

    public static FieldList Fields(params string[] lines) =>
        Http2Request.ToFieldList(lines.Select(line => line.Split(": ", 2)).Select(parts => new HeaderField(parts[0], parts[1])));

    public static string Describe(FieldList fields)
    {
        var described = new List<string>();

        foreach (var field in fields)
        {
            described.Add($"{Encoding.Latin1.GetString(field.Name)}={Encoding.Latin1.GetString(field.Value)}");
        }

        return string.Join(' ', described);
    }

    public SessionStream CreateStream() => new RecordedStream(this);

    public SessionStream Open(string method = "GET", bool endStream = true)
    {
        var stream = CreateStream();
        Session.OpenStream(stream, Fields($":method: {method}", ":scheme: https", ":authority: a.test", ":path: /"), endStream);
        return stream;
    }

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        _input.Write(bytes);
        _input.Consume(Session.Receive(_input.Span));
    }

    public byte[] TakeOutput()
    {
        var output = new ByteBuffer();
        Session.TakeOutput(output);
        return output.Span.ToArray();
    }

    /// <summary>Passes bytes both ways until neither side has more to say.</summary>
    public void ExchangeWith(RecordedSession other)
    {
        while (Session.OutputLength + other.Session.OutputLength > 0)
        {
            other.Receive(TakeOutput());
            Receive(other.TakeOutput());
        }
    }

    public SessionStream? OnStreamOffered(int id, FieldList request, SessionStream? associated)
    {
        Events.Add($"{id} offered {request.GetString(":path"u8)}");
        Offered.Add(CreateStream());
        return Offered[^1];
    }

    public void OnSettings(Http2Settings settings) => Events.Add("settings");

    public void OnSettingsAcknowledged() => Events.Add("settings acknowledged");

    public void OnPingAcknowledged(ulong opaqueData) => Events.Add($"ping {opaqueData} acknowledged");

    public void OnGoAway(GoAway goAway) => Events.Add($"goaway {goAway.LastStreamId} {goAway.Code}");

    public void OnExtensionFrame(in Frame frame) => Events.Add($"extension {(byte)frame.Type}");

    private sealed class RecordedStream(RecordedSession owner) : SessionStream
    {
        public override void OnInformational(int status, FieldList fields) => Record($"informational {status}");

        public override void OnHead(int status, FieldList fields) => Record($"head {Describe(fields)}");

        public override void OnData(ReadOnlySpan<byte> data)
        {
            Record($"data {Encoding.Latin1.GetString(data)}");
            owner.Session.ReleaseWindow(this, data.Length);
        }

        public override void OnTrailers(FieldList fields) => Record($"trailers {Describe(fields)}");

        public override void OnEnd() => Record("end");

        public override void OnClosed(Fault? fault) => Record(fault is null ? "closed" : $"closed {fault.Kind} {fault.Code}");

        private void Record(string what) => owner.Events.Add($"{Id} {what}");
    }
}
