namespace Plait.Mappers;

/// <summary>A mapper has found at run time that it may not match the serializer, which must take over.</summary>
/// <param name="type">The type that it maps.</param>
/// <param name="reason">The rest of a sentence about that type.</param>
internal sealed class UnmappedException(Type type, string reason) : InvalidOperationException(
    $"{type} {reason}, so its JSON needs metadata. Add [JsonSerializable] for the call's types to a JsonSerializerContext, " +
    "and name that in [ApiClient(JsonContext = ...)] or in ApiOptions.Json.");
