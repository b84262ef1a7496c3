using System.Numerics;
using System.Text;
using System.Text.Json;
using Plait.CompilerServices;

namespace Plait.Mappers;

/// <summary>The names of a model's members under one client's options, and the search for one in a document.</summary>
internal sealed class MemberTable
{
    /// <summary>A name that no member has, in a model with extension data.</summary>
    public const int Extension = -1;

    private const int Skipped = -2;

    private readonly JsonMember[] _members;
    private readonly MapperSettings _settings;
    private readonly Candidate?[] _buckets;
    private readonly int _unknown;
    private readonly bool _hasOnlyAsciiNames = true;

    /// <exception cref="UnmappedException">The options give two members one name.</exception>
    public MemberTable(Type type, JsonMember[] members, bool hasExtensions, MapperSettings settings)
    {
        Type = type;
        Names = new string[members.Length];
        _members = members;
        _settings = settings;
        _unknown = hasExtensions ? Extension : Skipped;
        _buckets = new Candidate?[BitOperations.RoundUpToPowerOf2((uint)(4 * members.Length) + 1)];

        for (var index = 0; index < members.Length; index++)
        {
            Names[index] = members[index].NameUnder(settings.NamingPolicy) ?? throw new UnmappedException(type, "has a member with no name");
            _hasOnlyAsciiNames &= Ascii.IsValid(Names[index]);
            Add(index);
        }
    }

    public Type Type { get; }

    public string[] Names { get; }

    public JsonMemberName[] ForWriting => field ??= Encode();

    private StringComparison Comparison => _settings.IgnoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    /// <summary>Gives the index of the member at whose name the reader is. It is negative if no member reads that name.</summary>
    public int IndexOf(ref Utf8JsonReader reader)
    {
        var name = reader.ValueSpan;

        if (reader.ValueIsEscaped || !_hasOnlyAsciiNames)
        {
            return IndexOf(Decode(ref reader));
        }

        for (var candidate = _buckets[BucketOf(name)]; candidate is not null; candidate = candidate.Next)
        {
            if (name.SequenceEqual(candidate.Name) || (_settings.IgnoresCase && Ascii.EqualsIgnoreCase(name, candidate.Name)))
            {
                return candidate.Index;
            }
        }

        return _unknown;
    }

    public int IndexOf(string name)
    {
        var result = _unknown;

        for (var index = 0; index < Names.Length; index++)
        {
            if (Names[index].Equals(name, Comparison))
            {
                if (_members[index].IsRead)
                {
                    return index;
                }

                result = Skipped;
            }
        }

        return result;
    }

    /// <summary>The serializer takes invalid UTF-8 for a name that it does not know.</summary>
    private static string Decode(ref Utf8JsonReader reader) =>
        reader.ValueIsEscaped && System.Text.Unicode.Utf8.IsValid(reader.ValueSpan) ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);

    /// <summary>Alike for both cases of a letter.</summary>
    private int BucketOf(ReadOnlySpan<byte> name) =>
        name.IsEmpty ? 0 : ((name.Length * 31) + ((name[0] | 0x20) * 7) + (name[^1] | 0x20)) & (_buckets.Length - 1);

    private void Add(int index)
    {
        for (var other = 0; other < index; other++)
        {
            if (Names[other].Equals(Names[index], Comparison) && !_members[other].IsIgnored && !_members[index].IsIgnored)
            {
                throw new UnmappedException(Type, $"has two members named '{Names[index]}'");
            }
        }

        // An ignored member keeps its name out of the extension data, but yields it to any other. Those come first.
        var name = Encoding.UTF8.GetBytes(Names[index]);
        ref var last = ref _buckets[BucketOf(name)];

        while (last is not null)
        {
            last = ref last.Next;
        }

        last = new Candidate(name, _members[index].IsRead ? index : Skipped);
    }

    private JsonMemberName[] Encode()
    {
        var names = new JsonMemberName[Names.Length];

        for (var index = 0; index < names.Length; index++)
        {
            var member = _members[index];
            names[index] = new JsonMemberName(member.Name, JsonEncodedText.Encode(Names[index], _settings.Encoder), member.Ignore ?? _settings.IgnoreCondition);
        }

        return names;
    }

    private sealed class Candidate(byte[] name, int index)
    {
        public readonly byte[] Name = name;
        public readonly int Index = index;
        public Candidate? Next;
    }
}
