using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Configuration;
using Plait;
using Plait.DependencyInjection;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>
/// Registers generated clients. Each is a transient service on an HttpClient of IHttpClientFactory, under whose handlers
/// runs Plait's runtime. A host checks their settings when it starts.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
public static class PlaitServiceCollectionExtensions
{
    /// <summary>Registers the client of an API at an address.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="baseAddress">The address that its routes start from. It may have a scheme of service discovery.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddPlaitClient<TApi>(
        this IServiceCollection services,
        Uri baseAddress,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options) { BaseAddress = baseAddress ?? throw new ArgumentNullException(nameof(baseAddress)) }.AddTo(services, serviceKey: null);

    /// <summary>Registers a client whose address is in the configuration.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="configuration">A section with <c>BaseAddress</c>, and if wanted <c>Timeout</c> and <c>Headers</c>, which outrank those of the options.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddPlaitClient<TApi>(
        this IServiceCollection services,
        IConfiguration configuration,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options) { Configuration = configuration ?? throw new ArgumentNullException(nameof(configuration)) }.AddTo(services, serviceKey: null);

    /// <summary>Registers a client whose address is set with <c>ConfigureHttpClient</c>, or comes with each call.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddPlaitClient<TApi>(
        this IServiceCollection services,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options).AddTo(services, serviceKey: null);

    /// <summary>Registers a client whose address is set with <c>ConfigureHttpClient</c>, or comes with each call.</summary>
    /// <param name="services">The services.</param>
    /// <param name="api">An interface with <see cref="ApiClientAttribute"/>.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddPlaitClient(this IServiceCollection services, Type api, Func<IServiceProvider, ApiOptions>? options = null) =>
        new ClientRegistration(api, options).AddTo(services, serviceKey: null);

    /// <summary>Registers one of several clients of an interface, at an address.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="serviceKey">The key that it is resolved by.</param>
    /// <param name="baseAddress">The address that its routes start from. It may have a scheme of service discovery.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddKeyedPlaitClient<TApi>(
        this IServiceCollection services,
        object? serviceKey,
        Uri baseAddress,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options) { BaseAddress = baseAddress ?? throw new ArgumentNullException(nameof(baseAddress)) }.AddTo(services, serviceKey);

    /// <summary>Registers one of several clients of an interface, whose address is in the configuration.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="serviceKey">The key that it is resolved by.</param>
    /// <param name="configuration">A section with <c>BaseAddress</c>, and if wanted <c>Timeout</c> and <c>Headers</c>, which outrank those of the options.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddKeyedPlaitClient<TApi>(
        this IServiceCollection services,
        object? serviceKey,
        IConfiguration configuration,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options) { Configuration = configuration ?? throw new ArgumentNullException(nameof(configuration)) }.AddTo(services, serviceKey);

    /// <summary>Registers one of several clients of an interface, whose address is set with <c>ConfigureHttpClient</c>.</summary>
    /// <typeparam name="TApi">An interface with <see cref="ApiClientAttribute"/>.</typeparam>
    /// <param name="services">The services.</param>
    /// <param name="serviceKey">The key that it is resolved by.</param>
    /// <param name="options">Makes this client's options, once, from the root of the container.</param>
    /// <returns>The builder of its HttpClient, to add handlers to.</returns>
    public static IHttpClientBuilder AddKeyedPlaitClient<TApi>(
        this IServiceCollection services,
        object? serviceKey,
        Func<IServiceProvider, ApiOptions>? options = null)
        where TApi : class =>
        new ClientRegistration(typeof(TApi), options).AddTo(services, serviceKey);
}
