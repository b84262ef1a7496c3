using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Plait.Buffers;
using Plait.Protocol;

namespace Plait;

/// <summary>A received header or trailer section, in order and without pseudo-headers. Look-ups ignore letter case.</summary>
public sealed class HeaderList : IEnumerable<HeaderField>
{
    private readonly FieldList _fields;
    private readonly int _first;

    /// <summary>Creates a section for a fake.</summary>
    /// <param name="fields">Its lines, in order.</param>
    public HeaderList(params IEnumerable<(string Name, string Value)> fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        _fields = new FieldList();

        foreach (var (name, value) in fields)
        {
            _fields.Add(name.ToLowerInvariant(), value);
        }
    }

    private HeaderList(FieldList fields)
    {
        _fields = fields;

        while (_first < fields.Count && fields[_first].IsPseudo)
        {
            _first++;
        }
    }

    /// <summary>A section with no fields.</summary>
    public static HeaderList Empty { get; } = new(new FieldList());

    /// <summary>The number of field lines.</summary>
    public int Count => _fields.Count - _first;

    /// <summary>The value of a field, with several lines joined by commas (RFC 9110 §5.3), or null if there is none.</summary>
    /// <param name="name">The field's name.</param>
    public string? this[string name] => GetValues(name) is { Count: > 0 } values ? string.Join(", ", values) : null;

    /// <summary>The value of each line of a field. Set-Cookie needs this, as its lines cannot be joined.</summary>
    /// <param name="name">The field's name.</param>
    public IReadOnlyList<string> GetValues(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var values = new List<string>();

        for (var index = _first; index < _fields.Count; index++)
        {
            if (Ascii.EqualsIgnoreCase(_fields[index].Name, name))
            {
                values.Add(PeerText.Decode(_fields[index].Value));
            }
        }

        return values;
    }

    /// <summary>Gives the value of each line of a field, if it has any.</summary>
    /// <param name="name">The field's name.</param>
    /// <param name="values">The values.</param>
    /// <returns>Whether there is such a field.</returns>
    public bool TryGetValues(string name, [NotNullWhen(true)] out IEnumerable<string>? values)
    {
        values = GetValues(name) is { Count: > 0 } found ? found : null;
        return values is not null;
    }

    /// <summary>Whether there is a field of that name.</summary>
    /// <param name="name">The field's name.</param>
    public bool Contains(string name) => GetValues(name).Count > 0;

    /// <inheritdoc/>
    public IEnumerator<HeaderField> GetEnumerator()
    {
        for (var index = _first; index < _fields.Count; index++)
        {
            yield return new HeaderField(PeerText.Decode(_fields[index].Name), PeerText.Decode(_fields[index].Value))
            {
                IsNeverIndexed = _fields[index].IsNeverIndexed,
            };
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static HeaderList CopyOf(FieldList? fields) => fields is { Count: > 0 } ? new HeaderList(fields.Clone()) : Empty;
}
