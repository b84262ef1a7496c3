namespace Plait;

/// <summary>How the keys of what is inside an object or dictionary are written in a query or form.</summary>
public enum KeyNesting
{
    /// <summary><c>items[0].Price=5</c> and <c>prices.tea=5</c>, as ASP.NET Core's controllers bind them.</summary>
    Dots = 0,

    /// <summary>
    /// <c>items[0][Price]=5</c>, as Rails, PHP, Stripe and OpenAPI's deepObject have them. Such servers keep only the last
    /// of a repeated key, so lists are <see cref="CollectionFormat.Indexed"/> unless they say otherwise.
    /// </summary>
    Brackets = 1,

    /// <summary>As <see cref="Dots"/>, but <c>prices[tea]=5</c> for a dictionary, which minimal APIs bind in no other way.</summary>
    Indexers = 2,
}
