using System.Text;
using Plait.Dialing;

namespace Plait.Calls;

/// <summary>The address that a client's routes start from, in the forms that a call needs.</summary>
internal sealed class BaseAddress
{
    /// <exception cref="ArgumentException">Calls cannot be sent there.</exception>
    public BaseAddress(Uri baseAddress, bool takesAnyScheme)
    {
        Origin = takesAnyScheme ? Origin.OfAnyScheme(baseAddress) : Origin.Of(baseAddress);

        if (baseAddress.UserInfo.Length > 0)
        {
            throw new ArgumentException("The base address has a user name. Send credentials in a header.", nameof(baseAddress));
        }

        Uri = baseAddress;
        Path = Encoding.UTF8.GetBytes(baseAddress.AbsolutePath is { Length: > 0 } path ? path : "/");
        Query = Encoding.UTF8.GetBytes(baseAddress.Query.TrimStart('?'));
    }

    public Uri Uri { get; }

    public Origin Origin { get; }

    public byte[] Path { get; }

    public byte[] Query { get; }

    public static InvalidOperationException Missing(string? route) =>
        new($"The call of {route} needs a base address. Set the HttpClient's BaseAddress, or give the method a [Url] that is absolute.");
}
