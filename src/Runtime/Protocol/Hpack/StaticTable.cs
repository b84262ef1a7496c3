namespace Plait.Protocol;

/// <summary>RFC 7541 Appendix A. Indices start at 1.</summary>
internal static class StaticTable
{
    public const int Count = 61;

    private static readonly (byte[] Name, byte[] Value)[] Entries =
    [
        Entry(":authority"u8),
        Entry(":method"u8, "GET"u8),
        Entry(":method"u8, "POST"u8),
        Entry(":path"u8, "/"u8),
        Entry(":path"u8, "/index.html"u8),
        Entry(":scheme"u8, "http"u8),
        Entry(":scheme"u8, "https"u8),
        Entry(":status"u8, "200"u8),
        Entry(":status"u8, "204"u8),
        Entry(":status"u8, "206"u8),
        Entry(":status"u8, "304"u8),
        Entry(":status"u8, "400"u8),
        Entry(":status"u8, "404"u8),
        Entry(":status"u8, "500"u8),
        Entry("accept-charset"u8),
        Entry("accept-encoding"u8, "gzip, deflate"u8),
        Entry("accept-language"u8),
        Entry("accept-ranges"u8),
        Entry("accept"u8),
        Entry("access-control-allow-origin"u8),
        Entry("age"u8),
        Entry("allow"u8),
        Entry("authorization"u8),
        Entry("cache-control"u8),
        Entry("content-disposition"u8),
        Entry("content-encoding"u8),
        Entry("content-language"u8),
        Entry("content-length"u8),
        Entry("content-location"u8),
        Entry("content-range"u8),
        Entry("content-type"u8),
        Entry("cookie"u8),
        Entry("date"u8),
        Entry("etag"u8),
        Entry("expect"u8),
        Entry("expires"u8),
        Entry("from"u8),
        Entry("host"u8),
        Entry("if-match"u8),
        Entry("if-modified-since"u8),
        Entry("if-none-match"u8),
        Entry("if-range"u8),
        Entry("if-unmodified-since"u8),
        Entry("last-modified"u8),
        Entry("link"u8),
        Entry("location"u8),
        Entry("max-forwards"u8),
        Entry("proxy-authenticate"u8),
        Entry("proxy-authorization"u8),
        Entry("range"u8),
        Entry("referer"u8),
        Entry("refresh"u8),
        Entry("retry-after"u8),
        Entry("server"u8),
        Entry("set-cookie"u8),
        Entry("strict-transport-security"u8),
        Entry("transfer-encoding"u8),
        Entry("user-agent"u8),
        Entry("vary"u8),
        Entry("via"u8),
        Entry("www-authenticate"u8),
    ];

    private static readonly int[][] IndicesByNameLength = GroupByNameLength();

    public static Field Get(int index) => new(Entries[index - 1].Name, Entries[index - 1].Value);

    public static TableMatch Find(Field field)
    {
        var match = TableMatch.None;

        if (field.Name.Length >= IndicesByNameLength.Length)
        {
            return match;
        }

        foreach (var index in IndicesByNameLength[field.Name.Length])
        {
            var entry = Get(index);

            if (!entry.Name.SequenceEqual(field.Name))
            {
                continue;
            }

            if (entry.Value.SequenceEqual(field.Value))
            {
                return new TableMatch(index, HasValue: true);
            }

            if (match == TableMatch.None)
            {
                match = new TableMatch(index, HasValue: false);
            }
        }

        return match;
    }

    private static (byte[], byte[]) Entry(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value = default) =>
        (name.ToArray(), value.ToArray());

    private static int[][] GroupByNameLength()
    {
        var groups = new int["access-control-allow-origin".Length + 1][];
        Array.Fill(groups, []);

        for (var index = 1; index <= Count; index++)
        {
            ref var group = ref groups[Get(index).Name.Length];
            group = [.. group, index];
        }

        return groups;
    }
}
