using System.Text.Json;

namespace Plait.Streaming;

/// <summary>The elements of one JSON array, each as soon as its last token has arrived.</summary>
internal sealed class JsonArrayParser(JsonReaderOptions options, int maxItemSize) : ItemParser(maxItemSize)
{
    private const int NoItem = -1;

    private JsonReaderState _state = new(options);
    private ReadOnlyMemory<byte> _item;

    // Offsets into the input, which holds an element until all of it is there.
    private int _scanned;
    private int _itemStart = NoItem;

    public override ReadOnlySpan<byte> Data => _item.Span;

    /// <exception cref="JsonException">The body is not a JSON array, or ends before the array does.</exception>
    protected override bool FindItem()
    {
        var reader = new Utf8JsonReader(Input.Span[_scanned..], IsComplete, _state);
        var isFound = false;

        while (!isFound && reader.Read())
        {
            isFound = OnToken(ref reader);
        }

        _state = reader.CurrentState;
        _scanned += (int)reader.BytesConsumed;

        if (isFound)
        {
            _item = Input.Memory[_itemStart.._scanned];
            _itemStart = NoItem;
        }

        if (_itemStart == NoItem)
        {
            Input.Consume(_scanned);
            _scanned = 0;
        }

        CheckSize(isFound ? _item.Length : Input.Length - Math.Max(_itemStart, 1));
        return isFound;
    }

    /// <summary>Returns true if the token ends an element.</summary>
    private bool OnToken(ref Utf8JsonReader reader)
    {
        if (reader.CurrentDepth == 0 && reader.TokenType is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
        {
            throw new JsonException("The body is JSON, but not an array.");
        }

        if (reader.CurrentDepth != 1)
        {
            return false;
        }

        if (_itemStart == NoItem)
        {
            _itemStart = _scanned + (int)reader.TokenStartIndex;
        }

        return reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray);
    }
}
