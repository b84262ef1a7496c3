using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>The constructors of an interface's generated client.</summary>
internal sealed record ClientClass(ConstructorInvoker OnHttpClient, ConstructorInvoker AtAddress)
{
    private const string Kept = "GeneratedClientAttribute keeps the class and its constructors. Without it, this finds nothing and says so.";

    private static readonly ConditionalWeakTable<Type, ClientClass> Known = [];

    /// <exception cref="InvalidOperationException">The interface has no generated client.</exception>
    public static ClientClass Of(Type api)
    {
        ArgumentNullException.ThrowIfNull(api);
        return Known.GetOrAdd(api, Find);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Kept)]
    [UnconditionalSuppressMessage("Trimming", "IL2055", Justification = Kept)]
    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "Reference types share their code. For a value type, this throws.")]
    private static ClientClass Find(Type api)
    {
        var definition = api.IsConstructedGenericType ? api.GetGenericTypeDefinition() : api;

        // An attribute cannot name a private class, and an assembly that an earlier generator built has none.
        var client = api.Assembly.GetCustomAttributes<GeneratedClientAttribute>().FirstOrDefault(entry => entry.Api == definition)?.Client
            ?? (api.IsInterface ? api.Assembly.GetTypes().Where(type => IsClientOf(type, definition)).MinBy(CountInterfaces) : null);

        client = client is not null && api.IsConstructedGenericType ? client.MakeGenericType(api.GenericTypeArguments) : client;

        return Constructor(client, typeof(HttpClient)) is { } onHttpClient && Constructor(client, typeof(Uri)) is { } atAddress
            ? new ClientClass(ConstructorInvoker.Create(onHttpClient), ConstructorInvoker.Create(atAddress))
            : throw new InvalidOperationException($"{api} has no generated client. Mark the interface with [ApiClient], in a project that references Plait.");
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Kept)]
    private static ConstructorInfo? Constructor(Type? client, Type first) => client?.GetConstructor([first, typeof(ApiOptions)]);

    /// <summary>The client of an interface that inherits this one implements more.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Kept)]
    private static int CountInterfaces(Type type) => type.GetInterfaces().Length;

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Kept)]
    private static bool IsClientOf(Type type, Type definition) =>
        definition.GetCustomAttributesData().Any(attribute => attribute.AttributeType.FullName == "Plait.ApiClientAttribute")
        && type.GetGenericArguments().Length == definition.GetGenericArguments().Length
        && type.GetField("_endpoint", BindingFlags.Instance | BindingFlags.NonPublic)?.FieldType == typeof(ApiEndpoint)
        && type.GetInterfaces().Any(contract => (contract.IsGenericType ? contract.GetGenericTypeDefinition() : contract) == definition);
}
