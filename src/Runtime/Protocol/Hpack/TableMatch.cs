namespace Plait.Protocol;

/// <summary>Where a table holds a field's name, and whether its value is there too.</summary>
internal readonly record struct TableMatch(int Index, bool HasValue)
{
    public static TableMatch None => default;
}
