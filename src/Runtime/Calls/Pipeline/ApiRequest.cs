using System.Text;
using Plait.Calls;
using Plait.CompilerServices;
using Plait.Transports;

namespace Plait;

/// <summary>A request as an <see cref="Interceptor"/> sees it.</summary>
public sealed class ApiRequest
{
    internal ApiRequest(Request request)
    {
        Inner = request;
    }

    /// <summary>The request method.</summary>
    public HttpMethod Method => field ??= new HttpMethod(Inner.Method);

    /// <summary>The whole URL. Its query may hold secrets.</summary>
    public Uri Url => field ??= Inner.ToUri();

    /// <summary>The path of the method's route, with its placeholders.</summary>
    public string Route => Inner.Template ?? "";

    /// <summary>The headers as they are now.</summary>
    public HeaderList Headers => HeaderList.CopyOf(Inner.Fields);

    /// <summary>The body, if it is in memory, for example to sign it. Null for a body that is streamed.</summary>
    public ReadOnlyMemory<byte>? Content => Inner.StreamedBody is null ? Inner.Content.Memory : default(ReadOnlyMemory<byte>?);

    /// <summary>Whether the body allows another attempt. Whether the server does is for the interceptor to know.</summary>
    public bool CanBeSentAgain => Inner.IsSafeToSendAgain;

    internal Request Inner { get; }

    /// <summary>Sets a header, in place of any of that name.</summary>
    /// <param name="name">The header's name.</param>
    /// <param name="value">Its value, or null to remove it.</param>
    /// <exception cref="ArgumentException">The name or the value is not allowed in a header.</exception>
    public void SetHeader(string name, string? value)
    {
        var nameBytes = HeaderBuilder.EncodeName(name, nameof(name));

        if (value is null)
        {
            Inner.Fields.Remove(nameBytes);
            return;
        }

        var valueBytes = Encoding.UTF8.GetBytes(value);
        HeaderBuilder.CheckValue(nameBytes, valueBytes, nameof(value));
        Inner.Fields.Set(nameBytes, valueBytes);
    }

    /// <summary>The method, origin and route, without any argument.</summary>
    public override string ToString() => ApiErrors.Describe(Inner);
}
