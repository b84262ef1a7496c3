namespace Plait.Protocol;

/// <summary>
/// Puts right what ordinary servers get wrong in a response's fields, where that cannot change its framing or meaning.
/// All else is left for <see cref="MessageRules"/> to refuse.
/// </summary>
internal static class ResponseMending
{
    private static ReadOnlySpan<byte> Blanks => " \t"u8;

    public static FieldList Mend(FieldList fields)
    {
        var mended = new FieldList();

        foreach (var field in fields)
        {
            // nginx sends a value as its configuration has it, and passes on the blanks of a server behind it.
            var value = field.IsPseudo ? field.Value : field.Value.Trim(Blanks);

            if (field.Name.SequenceEqual("content-length"u8))
            {
                AddDistinctLengths(mended, value);
            }
            else if (!IsLeftOverFromHttp1(field))
            {
                mended.Add(new Field(field.Name, value) { IsNeverIndexed = field.IsNeverIndexed });
            }
        }

        return mended;
    }

    /// <summary>
    /// Gateways pass these on, as nginx does with Apache's "upgrade: h2,h2c". Transfer-encoding is not harmless: it may
    /// mean that the chunks' own framing is still in the content.
    /// </summary>
    private static bool IsLeftOverFromHttp1(Field field) =>
        FieldRules.IsConnectionSpecific(field.Name, field.Value)
        && !field.HasName("transfer-encoding"u8)
        && !field.Name.ContainsAnyInRange((byte)'A', (byte)'Z')
        && FieldRules.IsTolerableValue(field.Value.Trim(Blanks));

    /// <summary>Each hop may add the length again, and another join them: "5, 5" is 5 (RFC 9110 §8.6).</summary>
    private static void AddDistinctLengths(FieldList mended, ReadOnlySpan<byte> list)
    {
        foreach (var range in list.Split((byte)','))
        {
            var length = list[range].Trim(Blanks);

            if (!mended.TryGet("content-length"u8, out var first) || !first.SequenceEqual(length))
            {
                mended.Add("content-length"u8, length);
            }
        }
    }
}
