namespace Plait;

/// <summary>How a list is written in a query or form.</summary>
public enum CollectionFormat
{
    /// <summary><c>id=1&amp;id=2</c></summary>
    Multi = 0,

    /// <summary><c>id=1,2</c></summary>
    Csv = 1,

    /// <summary><c>id=1%202</c></summary>
    Ssv = 2,

    /// <summary><c>id=1%092</c></summary>
    Tsv = 3,

    /// <summary><c>id=1%7C2</c></summary>
    Pipes = 4,

    /// <summary><c>id[0]=1&amp;id[1]=2</c>. A list of objects is always written so.</summary>
    Indexed = 5,
}
