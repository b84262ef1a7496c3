namespace Plait.Testing;

internal static class HeaderDefaults
{
    public static IEnumerable<HeaderField> WithDefaults(this IEnumerable<HeaderField> headers, params HeaderField[] defaults) =>
        headers.Concat(defaults.ExceptBy(headers.Select(header => header.Name), header => header.Name, StringComparer.OrdinalIgnoreCase));
}
