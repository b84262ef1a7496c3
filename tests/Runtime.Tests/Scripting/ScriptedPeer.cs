using Plait.Protocol;

namespace Plait.Tests;

/// <summary>The server's side of one connection, driven frame by frame.</summary>
internal sealed class ScriptedPeer(Stream stream) : IDisposable
{
    private readonly HpackDecoder _decoder = new();
    private long _lastPing;

    /// <summary>The client's own end, if the link is in memory.</summary>
    public MemoryLink ClientLink { get; init; } = null!;

    public SentFrame ClientSettings { get; private set; } = null!;

    /// <summary>Reads the client's preface, and answers with ours.</summary>
    public async Task<ScriptedPeer> HandshakeAsync(params (int Id, long Value)[] settings)
    {
        await ReadPrefaceAsync();
        await SendAsync(Frames.Settings(settings), Frames.SettingsAck());
        return this;
    }

    public async Task ReadPrefaceAsync()
    {
        Assert.Equal("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n", (await ReadAsync(24))?.AsText());
        ClientSettings = (await ReadFrameAsync())!;
        Assert.Equal(Frames.SettingsType, ClientSettings.Type);
    }

    /// <summary>Sends the frames in one write.</summary>
    public async Task SendAsync(params byte[][] frames) => await stream.WriteAsync(frames.SelectMany(frame => frame).ToArray());

    /// <summary>Gives the next frame, which must be of this type. Window updates and acknowledgements of settings are passed over.</summary>
    public async Task<SentFrame> ExpectAsync(byte type)
    {
        while (true)
        {
            var frame = await ReadFrameAsync();
            Assert.True(frame is not null, $"The connection ended before a frame of type {type}.");

            if (frame is { Type: Frames.SettingsType, Flags: Frames.Ack } || (frame.Type == Frames.WindowUpdateType && type != frame.Type))
            {
                continue;
            }

            Assert.Equal(type, frame.Type);
            return frame;
        }
    }

    public Task<SentFrame> ExpectRequestAsync() => ExpectAsync(Frames.HeadersType);

    public async Task ExpectResetAsync(int streamId, Http2ErrorCode code)
    {
        var frame = await ExpectAsync(Frames.RstStreamType);
        Assert.Equal((streamId, code), (frame.StreamId, frame.ErrorCode));
    }

    /// <summary>Reads DATA frames up to the one that ends its stream.</summary>
    public async Task<byte[]> ReadBodyAsync()
    {
        var body = new List<byte>();

        while (true)
        {
            var frame = await ExpectAsync(Frames.DataType);
            body.AddRange(frame.Content);

            if (frame.EndsStream)
            {
                return [.. body];
            }
        }
    }

    /// <summary>Answers the next request, which has no body, with 200.</summary>
    public async Task<SentFrame> AnswerAsync(string body = "ok")
    {
        var request = await ExpectRequestAsync();
        await SendAsync(Frames.Ok(request.StreamId, body));
        return request;
    }

    /// <summary>Answers the next frame, which must be a PING, and makes sure that the client has heard it.</summary>
    public async Task AnswerPingAsync()
    {
        await SendAsync(Frames.PingAck(await ExpectAsync(Frames.PingType)));
        await SyncAsync();
    }

    /// <summary>Makes sure, by PING, that the client has processed all that was sent. Gives what it sent until then.</summary>
    public async Task<List<SentFrame>> SyncAsync()
    {
        var frames = new List<SentFrame>();

        // What one read of the client's sets free is queued after its answers to that read, so it takes two rounds.
        for (var round = 0; round < 2; round++)
        {
            await SendAsync(Frames.Ping(++_lastPing));

            while (await ReadFrameAsync() is var frame && frame is not { Type: Frames.PingType, Flags: Frames.Ack })
            {
                Assert.True(frame is not null, "The connection ended before the PING was answered.");
                frames.Add(frame);
            }
        }

        return frames;
    }

    /// <summary>Checks that the client has sent nothing but window updates and acknowledgements.</summary>
    public async Task ExpectSilenceAsync() =>
        Assert.DoesNotContain(await SyncAsync(), frame => frame.Type is not (Frames.WindowUpdateType or Frames.SettingsType));

    /// <summary>Gives all that the client sends until it closes the connection.</summary>
    public async Task<List<SentFrame>> ReadToCloseAsync()
    {
        var frames = new List<SentFrame>();

        while (await ReadFrameAsync() is { } frame)
        {
            frames.Add(frame);
        }

        return frames;
    }

    /// <summary>Returns null at the end of the connection.</summary>
    public async Task<SentFrame?> ReadFrameAsync()
    {
        var frame = await ReadRawFrameAsync();

        if (frame?.Type != Frames.HeadersType)
        {
            return frame;
        }

        var block = frame.Content.ToList();
        var continuations = 0;

        for (var last = frame; (last.Flags & Frames.EndHeaders) == 0; continuations++)
        {
            last = (await ReadRawFrameAsync())!;
            Assert.Equal((Frames.ContinuationType, frame.StreamId), (last.Type, last.StreamId));
            block.AddRange(last.Payload);
        }

        return frame with { Fields = _decoder.DecodeAll([.. block]), Continuations = continuations };
    }

    public void Dispose() => stream.Dispose();

    private async Task<SentFrame?> ReadRawFrameAsync()
    {
        if (await ReadAsync(9) is not { } header)
        {
            return null;
        }

        var payload = await ReadAsync((header[0] << 16) | (header[1] << 8) | header[2]);
        return new SentFrame(header[3], header[4], (header[5] << 24) | (header[6] << 16) | (header[7] << 8) | header[8], payload!);
    }

    private async Task<byte[]?> ReadAsync(int count)
    {
        var bytes = new byte[count];
        return await stream.ReadAtLeastAsync(bytes, count, throwOnEndOfStream: false).AsTask().Soon() == count ? bytes : null;
    }
}
