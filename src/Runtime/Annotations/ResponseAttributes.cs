namespace Plait;

/// <summary>Replaces <see cref="ApiOptions.Timeout"/> for a method, or for each method of an interface.</summary>
/// <param name="milliseconds">The time limit, or <see cref="Timeout.Infinite"/> for none.</param>
[AttributeUsage(AttributeTargets.Interface | AttributeTargets.Method, Inherited = false)]
public sealed class TimeoutAttribute(int milliseconds) : Attribute
{
    /// <summary>The time limit.</summary>
    public int Milliseconds { get; } = milliseconds;
}

/// <summary>Reads the body of an error response as <typeparamref name="TError"/>, for an <see cref="ApiException{TError}"/>.</summary>
/// <typeparam name="TError">The type of the body.</typeparam>
/// <param name="statusCodes">The statuses that have such a body. With none, every status that no other attribute names.</param>
[AttributeUsage(AttributeTargets.Interface | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ErrorResponseAttribute<TError>(params int[] statusCodes) : Attribute
{
    /// <summary>The statuses that have such a body.</summary>
    public IReadOnlyList<int> StatusCodes { get; } = statusCodes;
}

/// <summary>
/// Takes a <see cref="string"/> result out of the JSON string that it comes in. Without this, the result is the body's text,
/// quotes and all. On an interface, it holds for each method that gives a string.
/// </summary>
[AttributeUsage(AttributeTargets.Interface | AttributeTargets.Method, Inherited = false)]
public sealed class UnquoteAttribute : Attribute;
