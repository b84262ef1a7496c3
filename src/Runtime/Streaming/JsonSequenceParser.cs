using System.Text.Json;

namespace Plait.Streaming;

/// <summary>
/// JSON values one after another, each as soon as its last token has arrived: as Kubernetes and Docker send them, or with
/// a record separator before each (RFC 7464).
/// </summary>
internal sealed class JsonSequenceParser(JsonReaderOptions options, bool hasSeparators, int maxItemSize) : ItemParser(maxItemSize)
{
    private JsonReaderState _state = new(options);
    private ReadOnlyMemory<byte> _item;

    /// <summary>How much has been read of the value at the start of the input.</summary>
    private int _scanned;

    public override ReadOnlySpan<byte> Data => _item.Span;

    private ReadOnlySpan<byte> Filler => hasSeparators ? " \t\r\n\x1E"u8 : " \t\r\n"u8;

    /// <exception cref="JsonException">A value is not JSON, or is cut.</exception>
    protected override bool FindItem()
    {
        if (_scanned == 0)
        {
            Input.Consume(Input.Length - Input.Span.TrimStart(Filler).Length);
        }

        if (Input.IsEmpty)
        {
            return false;
        }

        var reader = new Utf8JsonReader(Input.Span[_scanned..], IsComplete, _state);
        var isFound = false;

        while (!isFound && reader.Read())
        {
            isFound = reader.CurrentDepth == 0 && reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray);
        }

        _state = reader.CurrentState;
        _scanned += (int)reader.BytesConsumed;
        CheckSize(isFound ? _scanned : Input.Length);

        if (!isFound)
        {
            return false;
        }

        // RFC 7464 §2.4
        if (hasSeparators && reader.TokenType == JsonTokenType.Number && _scanned == Input.Length)
        {
            throw new JsonException("A number with no line feed after it may have been cut.");
        }

        _item = Input.Memory[.._scanned];
        Input.Consume(_scanned);
        _state = new JsonReaderState(options);
        _scanned = 0;
        return true;
    }
}
