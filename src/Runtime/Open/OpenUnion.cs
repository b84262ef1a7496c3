using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>One of several types. JSON is read as the branch that fits it best, and is kept as it is if none does.</summary>
public abstract class OpenUnion : OpenValue
{
    private JsonElement _json;
    private object? _value;

    /// <summary>Creates a union of one branch's value.</summary>
    /// <param name="value">The value. A <see cref="JsonElement"/> is read as if a server had sent it.</param>
    protected OpenUnion(object value)
    {
        ArgumentNullException.ThrowIfNull(value);

        if (value is JsonElement json)
        {
            _json = json.Clone();
        }
        else
        {
            _value = value;
        }
    }

    /// <summary>The value, to match on. It is a <see cref="JsonElement"/> if no branch fits.</summary>
    public object Value => _value ?? LazyInitializer.EnsureInitialized(ref _value, Read);

    /// <summary>That of the response whose body this is, if it is one.</summary>
    internal int? Status { get; set; }

    /// <inheritdoc/>
    protected internal sealed override bool DeclaresError => Value is OpenValue { DeclaresError: true };

    private OpenBranch[] KnownBranches => OpenBranch.CachedFor(this, static union => union.Branches());

    private OpenBranch? ChosenBranch =>
        (Status is { } status ? OpenBranch.ChooseFor(status, KnownBranches, _json) : null) ?? OpenBranch.Choose(KnownBranches, _json, depth: 0).Branch;

    internal override OpenValue Load(JsonElement json)
    {
        _json = json;
        return this;
    }

    internal override int? Fit(JsonElement json, int depth) => OpenBranch.Choose(KnownBranches, json, depth).Fit;

    /// <summary>What cannot have changed is written as it came, so that a number or a date keeps its form.</summary>
    internal override void WriteTo(Utf8JsonWriter writer)
    {
        OpenWriter.Write(writer, (_json.ValueKind, _value) switch
        {
            (JsonValueKind.Undefined, var given) => given,
            (JsonValueKind.Object or JsonValueKind.Array, { } read and not JsonElement) => ChosenBranch!.Reader.ToWrite(read, _json),
            _ => _json,
        });
    }

    /// <summary>Lists the branches. Of two that fit equally well, the first is taken.</summary>
    /// <returns>The same for each instance.</returns>
    protected abstract OpenBranch[] Branches();

    private object Read()
    {
        try
        {
            return ChosenBranch?.Reader.Read(_json) ?? _json;
        }
        catch (JsonException)
        {
            // Only the start of a long list was tried.
            return _json;
        }
    }
}
