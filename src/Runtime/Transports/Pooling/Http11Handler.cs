namespace Plait.Transports;

/// <summary>A SocketsHttpHandler that can be retired while calls are starting on it. Responses that are being read finish.</summary>
internal sealed class Http11Handler(SocketsHttpHandler handler)
{
    /// <summary>Its calls, and one for its owner until that retires it.</summary>
    private int _users = 1;

    public HttpMessageInvoker Invoker { get; } = new(handler);

    /// <summary>Only while its owner still holds it.</summary>
    public Http11Handler Acquire()
    {
        Interlocked.Increment(ref _users);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref _users) == 0)
        {
            Invoker.Dispose();
        }
    }
}
