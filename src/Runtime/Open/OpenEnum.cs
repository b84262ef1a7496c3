using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json;
using Plait.Open;

namespace Plait;

/// <summary>An enumeration that also holds the values that it does not know.</summary>
/// <typeparam name="TSelf">The enumeration.</typeparam>
/// <typeparam name="TValue">What it is in JSON: <see cref="string"/> or <see cref="long"/>.</typeparam>
/// <param name="value">The value in JSON.</param>
[SuppressMessage("Naming", "CA1711", Justification = "It stands in for an enum.")]
public abstract class OpenEnum<TSelf, TValue>(TValue value) : OpenValue, IEquatable<TSelf>, IFormattable
    where TSelf : OpenEnum<TSelf, TValue>
    where TValue : notnull
{
    private static readonly ValueReader Reader = ScalarReaders.For(typeof(TValue));

    /// <summary>The value in JSON.</summary>
    public TValue Value { get; private set; } = value ?? throw new ArgumentNullException(nameof(value));

    /// <summary>Whether both have the same value.</summary>
    /// <param name="left">One.</param>
    /// <param name="right">The other.</param>
    public static bool operator ==(OpenEnum<TSelf, TValue>? left, OpenEnum<TSelf, TValue>? right) => Equals(left, right);

    /// <summary>Whether their values differ.</summary>
    /// <param name="left">One.</param>
    /// <param name="right">The other.</param>
    public static bool operator !=(OpenEnum<TSelf, TValue>? left, OpenEnum<TSelf, TValue>? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(TSelf? other) => other is not null && Value.Equals(other.Value);

    /// <inheritdoc/>
    public sealed override bool Equals(object? obj) => Equals(obj as TSelf);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => Value.GetHashCode();

    /// <summary>Gives the value, as a route or query has it.</summary>
    /// <returns>The text.</returns>
    public sealed override string ToString() => Convert.ToString(Value, CultureInfo.InvariantCulture)!;

    string IFormattable.ToString(string? format, IFormatProvider? formatProvider) => ToString();

    internal override OpenValue Load(JsonElement json)
    {
        Value = (TValue)Reader.Read(json)!;
        return this;
    }

    internal override int? Fit(JsonElement json, int depth) => Reader.Fit(json, depth);

    internal override void WriteTo(Utf8JsonWriter writer) => OpenWriter.Write(writer, Value);
}
