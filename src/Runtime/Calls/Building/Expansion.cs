using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Text;
using Plait.Buffers;
using Plait.Calls;

namespace Plait.CompilerServices;

/// <summary>For generated code: expands the variables of one expression of a URI template (RFC 6570 §3.2).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Expansion
{
    private readonly ApiCall _call;
    private readonly ByteBuffer _output;
    private readonly SegmentGuard _guard;
    private char _operator;
    private bool _isFirst;

    internal Expansion(ApiCall call, ByteBuffer output, SegmentGuard guard)
    {
        _call = call;
        _output = output;
        _guard = guard;
    }

    private bool IsNamed => _operator is ';' or '?' or '&';

    /// <summary>In a client that follows Refit, <c>{+path}</c> stands for its <c>{**path}</c>, which keeps only slashes.</summary>
    private Escaping Escaping => _operator switch
    {
        '+' when _call.Endpoint.IsRefitCompatible && _call.Target.Query.Escaping == Escaping.Component => Escaping.Segments,
        '+' => Escaping.Reserved,
        _ => Escaping.Component,
    };

    /// <summary>Expands a variable that is a value or a list.</summary>
    public Expansion Add<T>(
        ReadOnlySpan<byte> name,
        T value,
        bool explode = false,
        int maxLength = 0,
        string? format = null,
        [CallerArgumentExpression(nameof(value))] string? argument = null)
    {
        if (value is null)
        {
            NoteUndefined(argument);
        }
        else if (value is IDictionary entries)
        {
            // Only behind object or a type parameter, where the generator could not see it.
            AddEntries(name, ValueKinds.EntriesOf(entries), explode, format, argument);
        }
        else if (ValueText.IsList(value, out var items))
        {
            AddList(name, items, explode, format, argument);
        }
        else
        {
            var text = _call.TextOf(value, format, argument);
            WriteItem(name, maxLength > 0 ? Truncate(text, maxLength) : text, argument);
        }

        return this;
    }

    /// <summary>Expands a variable that is a dictionary.</summary>
    public Expansion AddEntries<TKey, TValue>(
        ReadOnlySpan<byte> name,
        IEnumerable<KeyValuePair<TKey, TValue>>? entries,
        bool explode = false,
        string? format = null,
        [CallerArgumentExpression(nameof(entries))] string? argument = null)
    {
        var isEmpty = true;

        foreach (var (key, value) in entries ?? [])
        {
            if (key is null || value is null)
            {
                continue;
            }

            BeginMember(name, explode, isEmpty);
            isEmpty = false;
            Write(ValueText.Format(key, format: null, _call.Scratch, argument), argument);

            var text = _call.TextOf(value, format, argument);
            _output.Write(explode ? Assignment(text) : ","u8);
            Write(text, argument);
        }

        if (isEmpty)
        {
            NoteUndefined(argument);
        }

        return this;
    }

    internal void Begin(char @operator)
    {
        _operator = @operator;
        _isFirst = true;
    }

    /// <summary>The prefix modifier counts characters, and never splits one or a percent-escape (§2.4.1).</summary>
    private ReadOnlySpan<byte> Truncate(ReadOnlySpan<byte> text, int maxLength)
    {
        var length = 0;

        for (var count = 0; count < maxLength && length < text.Length; count++)
        {
            Rune.DecodeFromUtf8(text[length..], out var rune, out var size);
            var isEscape = _operator == '+' && rune.Value == '%' && PercentEncoding.StartsWithHexPair(text[(length + 1)..]);
            length += isEscape ? 3 : size;
        }

        return text[..length];
    }

    private void AddList(ReadOnlySpan<byte> name, IEnumerable items, bool explode, string? format, string? argument)
    {
        var isEmpty = true;

        foreach (var item in items)
        {
            // Leaving a segment out would move the ones after it up.
            if (item is null && explode && _operator == '/')
            {
                throw SegmentGuard.Invalid(argument);
            }

            if (item is null)
            {
                continue;
            }

            var text = _call.TextOf(item, format, argument);

            if (explode)
            {
                WriteItem(name, text, argument);
            }
            else
            {
                BeginMember(name, explode, isEmpty);
                Write(text, argument);
            }

            isEmpty = false;
        }

        if (isEmpty)
        {
            NoteUndefined(argument);
        }
    }

    private void WriteItem(ReadOnlySpan<byte> name, ReadOnlySpan<byte> text, string? argument)
    {
        WriteSeparator();

        if (IsNamed)
        {
            _output.Write(name);
            _output.Write(Assignment(text));
        }

        Write(text, argument);
    }

    /// <summary>Writes what goes in front of one member of a list or dictionary.</summary>
    private void BeginMember(ReadOnlySpan<byte> name, bool explode, bool isFirstMember)
    {
        if (!explode && !isFirstMember)
        {
            _output.Write((byte)',');
            return;
        }

        WriteSeparator();

        if (!explode && IsNamed)
        {
            _output.Write(name);
            _output.Write((byte)'=');
        }
    }

    private ReadOnlySpan<byte> Assignment(ReadOnlySpan<byte> value) => value.IsEmpty && _operator == ';' ? [] : "="u8;

    private void WriteSeparator()
    {
        if (_operator == '?')
        {
            // The route may have begun a query already.
            _output.Write(_output.Span.Contains((byte)'?') ? (byte)'&' : (byte)'?');
        }
        else if (_operator is '.' or '/' or ';' or '&')
        {
            _output.Write((byte)_operator);
        }
        else if (!_isFirst)
        {
            _output.Write((byte)',');
        }

        _isFirst = false;
    }

    private void Write(ReadOnlySpan<byte> text, string? argument)
    {
        var start = _output.Length;
        PercentEncoding.Write(text, Escaping, _output);
        _guard.Note(start, _output.Length, argument);
    }

    /// <summary>With an operator that brings its own delimiter, an undefined variable is simply optional (§3.2.1).</summary>
    private void NoteUndefined(string? argument)
    {
        if (_operator is TargetBuilder.NoOperator or '+')
        {
            _guard.Note(_output.Length, _output.Length, argument);
        }
    }
}
