using System.Globalization;
using Plait.Buffers;

namespace Plait.Protocol;

/// <summary>
/// What makes a field section malformed (RFC 9113 §8.1.1 to §8.5). Each check returns the problem in words, which
/// never quote a value, or null.
/// </summary>
internal static class MessageRules
{
    public const long UnknownLength = -1;

    public static string? CheckResponse(FieldList fields, out int status, out long contentLength)
    {
        status = 0;
        contentLength = UnknownLength;

        if (fields.Count == 0 || !fields[0].Name.SequenceEqual(":status"u8))
        {
            return "the response does not start with :status";
        }

        var digits = fields[0].Value;

        if (digits.Length != 3 || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out status) || status < 100)
        {
            return ":status is not a three-digit code";
        }

        if (status == 101)
        {
            return "HTTP/2 has no status 101";
        }

        return CheckRegularFields(fields, first: 1, Direction.Received, out contentLength);
    }

    public static string? CheckRequest(FieldList fields, Direction direction, out long contentLength)
    {
        contentLength = UnknownLength;
        var pseudo = default(RequestPseudoHeaders);
        var index = 0;

        for (; index < fields.Count && fields[index].IsPseudo; index++)
        {
            if (!pseudo.TryTake(fields[index]))
            {
                return $"the pseudo-header {Quote(fields[index])} is unknown, empty or repeated";
            }
        }

        return pseudo.Check() ?? CheckRegularFields(fields, index, direction, out contentLength);
    }

    public static string? CheckTrailers(FieldList fields, Direction direction)
    {
        foreach (var field in fields)
        {
            if (direction == Direction.Sent && FieldRules.IsForbiddenInTrailers(field.Name))
            {
                return $"{Quote(field)} is not allowed in trailers";
            }
        }

        return CheckRegularFields(fields, first: 0, direction, out _);
    }

    private static string? CheckRegularFields(FieldList fields, int first, Direction direction, out long contentLength)
    {
        contentLength = UnknownLength;

        for (var index = first; index < fields.Count; index++)
        {
            var field = fields[index];

            if (CheckRegularField(field, direction) is { } problem)
            {
                return problem;
            }

            if (direction == Direction.Sent && FieldRules.IsSingleValued(field.Name) && fields.IndexOf(field.Name) < index)
            {
                return $"{Quote(field)} can have only one value, and is given twice";
            }

            if (!field.Name.SequenceEqual("content-length"u8))
            {
                continue;
            }

            if (!long.TryParse(field.Value, NumberStyles.None, CultureInfo.InvariantCulture, out var length))
            {
                return "content-length is not a number";
            }

            if (contentLength != UnknownLength && contentLength != length)
            {
                return "content-length is given twice, with different values";
            }

            contentLength = length;
        }

        return null;
    }

    private static string? CheckRegularField(Field field, Direction direction)
    {
        if (field.IsPseudo)
        {
            return $"the pseudo-header {Quote(field)} is out of place";
        }

        if (!FieldRules.IsToken(field.Name) || field.Name.ContainsAnyInRange((byte)'A', (byte)'Z'))
        {
            return $"{Quote(field)} is not a valid field name";
        }

        if (!(direction == Direction.Sent ? FieldRules.IsValidValue(field.Value) : FieldRules.IsTolerableValue(field.Value)))
        {
            return $"the value of {Quote(field)} has a control character, or a blank at one end";
        }

        return FieldRules.IsConnectionSpecific(field.Name, field.Value) ? $"{Quote(field)} is connection-specific" : null;
    }

    private static string Quote(Field field) => $"'{PeerText.Printable(field.Name, maxLength: 64)}'";

    /// <summary>RFC 9113 §8.3.1 and §8.5, and RFC 8441 §4.</summary>
    private ref struct RequestPseudoHeaders
    {
        private ReadOnlySpan<byte> _method;
        private ReadOnlySpan<byte> _scheme;
        private ReadOnlySpan<byte> _authority;
        private ReadOnlySpan<byte> _path;
        private ReadOnlySpan<byte> _protocol;

        public bool TryTake(Field field) =>
            TryTake(field, ":method"u8, ref _method)
            || TryTake(field, ":scheme"u8, ref _scheme)
            || TryTake(field, ":authority"u8, ref _authority)
            || TryTake(field, ":path"u8, ref _path)
            || TryTake(field, ":protocol"u8, ref _protocol);

        public readonly string? Check()
        {
            if (!FieldRules.IsToken(_method))
            {
                return "the method is missing or not a token";
            }

            var isConnect = _method.SequenceEqual("CONNECT"u8);

            if (isConnect && _protocol.IsEmpty)
            {
                return _scheme.IsEmpty && _path.IsEmpty ? CheckAuthority(requiresPort: true) : "CONNECT has a :scheme or a :path";
            }

            if (!_protocol.IsEmpty && !(isConnect && FieldRules.IsToken(_protocol)))
            {
                return ":protocol is not a token, or comes with a method other than CONNECT";
            }

            if (!FieldRules.IsToken(_scheme))
            {
                return "the scheme is missing or invalid";
            }

            return PathRules.Check(_path, _method) ?? (_authority.IsEmpty ? null : CheckAuthority(requiresPort: false));
        }

        private static bool TryTake(Field field, scoped ReadOnlySpan<byte> name, scoped ref ReadOnlySpan<byte> slot)
        {
            if (!slot.IsEmpty || !field.Name.SequenceEqual(name))
            {
                return false;
            }

            slot = field.Value;
            return !slot.IsEmpty;
        }

        private readonly string? CheckAuthority(bool requiresPort)
        {
            var problem = AuthorityRules.Check(_authority, requiresPort);
            return problem == AuthorityProblem.None ? null : $"the authority {AuthorityRules.Describe(problem)}";
        }
    }
}
