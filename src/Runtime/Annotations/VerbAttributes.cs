namespace Plait;

/// <summary>Declares the request that a method sends.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public abstract class VerbAttribute : Attribute
{
    private protected VerbAttribute(string method, string route)
    {
        Method = method;
        Route = route;
    }

    /// <summary>The request method.</summary>
    public string Method { get; }

    /// <summary>The URI template (RFC 6570) of the request's target.</summary>
    public string Route { get; }
}

/// <summary>Sends a GET request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class GetAttribute(string route = "") : VerbAttribute("GET", route);

/// <summary>Sends a POST request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class PostAttribute(string route = "") : VerbAttribute("POST", route);

/// <summary>Sends a PUT request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class PutAttribute(string route = "") : VerbAttribute("PUT", route);

/// <summary>Sends a PATCH request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class PatchAttribute(string route = "") : VerbAttribute("PATCH", route);

/// <summary>Sends a DELETE request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class DeleteAttribute(string route = "") : VerbAttribute("DELETE", route);

/// <summary>Sends a HEAD request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class HeadAttribute(string route = "") : VerbAttribute("HEAD", route);

/// <summary>Sends an OPTIONS request.</summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class OptionsAttribute(string route = "") : VerbAttribute("OPTIONS", route);

/// <summary>Sends a request with a method that has no attribute of its own.</summary>
/// <param name="method">The method, such as <c>PROPFIND</c>.</param>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class RequestAttribute(string method, string route = "") : VerbAttribute(method, route);

/// <summary>Asks the server at the base address for a tunnel (RFC 9110 §9.3.6). The method returns <c>Task&lt;Stream&gt;</c>.</summary>
/// <param name="authority">The host and port to reach, such as <c>{host}:443</c>. With a protocol, a route.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class ConnectAttribute(string authority = "") : VerbAttribute("CONNECT", authority)
{
    /// <summary>Makes it an extended CONNECT (RFC 8441), which needs HTTP/2, for a protocol such as <c>connect-udp</c>.</summary>
    public string? Protocol { get; set; }
}

/// <summary>
/// Opens a WebSocket. The method returns a task of <see cref="System.Net.WebSockets.WebSocket"/>, of an
/// <see cref="ApiResponse{T}"/> of one, or of a <see cref="WebSocketChannel{TOut, TIn}"/>.
/// </summary>
/// <param name="route">A URI template (RFC 6570) below the base address.</param>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class WebSocketAttribute(string route = "") : VerbAttribute("CONNECT", route)
{
    /// <summary>The subprotocols to offer, the most wanted first.</summary>
    public string[] Subprotocols { get; set; } = [];
}
