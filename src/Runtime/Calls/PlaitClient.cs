using System.Diagnostics.CodeAnalysis;
using Plait.Calls;

namespace Plait;

/// <summary>Creates the generated client of an interface, for code that cannot name its class. It works under Native AOT.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
public static class PlaitClient
{
    /// <summary>Creates a client that sends through an HttpClient, to its BaseAddress.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="httpClient">The HttpClient, which stays the caller's to dispose.</param>
    /// <param name="options">The client's options.</param>
    /// <exception cref="InvalidOperationException">The interface has no generated client.</exception>
    public static TApi For<TApi>(HttpClient httpClient, ApiOptions? options = null)
        where TApi : class => (TApi)For(typeof(TApi), httpClient, options);

    /// <summary>Creates a client for the API at a base address.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="baseAddress">The address that its routes start from.</param>
    /// <param name="options">The client's options.</param>
    /// <exception cref="InvalidOperationException">The interface has no generated client.</exception>
    public static TApi For<TApi>(Uri baseAddress, ApiOptions? options = null)
        where TApi : class => (TApi)For(typeof(TApi), baseAddress, options);

    /// <summary>Creates a client that sends through an HttpClient, to its BaseAddress.</summary>
    /// <param name="api">An interface with <see cref="ApiClientAttribute"/>.</param>
    /// <param name="httpClient">The HttpClient, which stays the caller's to dispose.</param>
    /// <param name="options">The client's options.</param>
    /// <exception cref="InvalidOperationException">The interface has no generated client.</exception>
    public static object For(Type api, HttpClient httpClient, ApiOptions? options = null) => ClientClass.Of(api).OnHttpClient.Invoke(httpClient, options);

    /// <summary>Creates a client for the API at a base address.</summary>
    /// <param name="api">An interface with <see cref="ApiClientAttribute"/>.</param>
    /// <param name="baseAddress">The address that its routes start from.</param>
    /// <param name="options">The client's options.</param>
    /// <exception cref="InvalidOperationException">The interface has no generated client.</exception>
    public static object For(Type api, Uri baseAddress, ApiOptions? options = null) => ClientClass.Of(api).AtAddress.Invoke(baseAddress, options);
}
