using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plait.Generator;

/// <summary>Works out what one method makes of its response.</summary>
internal sealed class ResultReader(IMethodSymbol method, string verb, Compilation compilation, Findings findings)
{
    private const string Tasks = "System.Threading.Tasks";

    public ResultModel Read()
    {
        var type = method.ReturnType;
        var awaited = type.ArgumentOf(Tasks, "Task") ?? type.ArgumentOf(Tasks, "ValueTask");

        if (verb == "CONNECT" && !(awaited?.ArgumentOf("Plait", "ApiResponse") ?? awaited).Is("System.IO", "Stream"))
        {
            findings.Reject(Rules.ConnectResultIsNoTunnel, Returning("Task<Stream>", $"global::{Tasks}.Task<global::System.IO.Stream>"), type.ToShortName());
            return new ResultModel(ResultKind.None);
        }

        if (type.ArgumentOf("System.Collections.Generic", "IAsyncEnumerable") is { } item && !method.ReturnsByRef)
        {
            return ReadStream(item);
        }

        if ((method.PlaitAttribute("EventStreamAttribute") ?? EventAttributes().FirstOrDefault()) is { } events)
        {
            findings.Reject(Rules.EventsWithoutStream, events.GetLocation(), method.Name);
            return new ResultModel(ResultKind.None);
        }

        if (method.ReturnsByRef || method.ReturnsByRefReadonly || (awaited is null && !type.Is(Tasks, "Task") && !type.Is(Tasks, "ValueTask")))
        {
            RejectBlocking(type);
            return new ResultModel(ResultKind.None);
        }

        return ReadAwaited(awaited) with { IsValueTask = type.Name == "ValueTask" };
    }

    /// <summary>Whether a body of this type goes through the serializer.</summary>
    public static bool IsSerialized(ITypeSymbol type) => type.SpecialType != SpecialType.System_String && type.GetShape() != Shape.Binary;

    private void RejectBlocking(ITypeSymbol type)
    {
        if (type.Is("System", "IObservable", arity: 1) || method.ReturnsByRef || method.ReturnsByRefReadonly || type.IsRefLikeType)
        {
            Unsupported("is not supported; return Task<T> or IAsyncEnumerable<T>");
        }
        else if (type.TypeKind != TypeKind.Error)
        {
            var wanted = method.ReturnsVoid ? "Task" : $"Task<{type.ToShortName()}>";
            var place = Returning(wanted, method.ReturnsVoid ? $"global::{Tasks}.Task" : $"global::{Tasks}.Task<{type.ToSource()}>");
            findings.Reject(Rules.UnsupportedResult, place, type.ToShortName(), $"would block; return {wanted}");
        }
        else
        {
            Unsupported("is not a known type; return Task, Task<T> or IAsyncEnumerable<T>");
        }
    }

    private ResultModel ReadAwaited(ITypeSymbol? awaited)
    {
        if (awaited is null)
        {
            return new ResultModel(ResultKind.None);
        }

        if (awaited.Is("Plait", "ApiResponse"))
        {
            return new ResultModel(ResultKind.Response) { AllowsNull = awaited.NullableAnnotation == NullableAnnotation.Annotated };
        }

        var content = awaited.ArgumentOf("Plait", "ApiResponse");
        CheckBodyType(content ?? awaited);

        if (content is null)
        {
            FlagIfHead(awaited);
        }

        return content is null
            ? new ResultModel(ResultKind.Value, awaited.ToSource()) { AllowsNull = awaited.AllowsNull() }
            : new ResultModel(ResultKind.ResponseWithValue, content.ToSource()) { AllowsNull = awaited.NullableAnnotation == NullableAnnotation.Annotated };
    }

    private void CheckBodyType(ITypeSymbol type)
    {
        if (type.Is("System.Net.Http", "HttpResponseMessage") || type.IsOrDerivesFrom("System.Net.Http", "HttpContent"))
        {
            Unsupported("belongs to HttpClient; return Task<ApiResponse<Stream>>");
        }
        else if (type.Is("System.Collections.Generic", "IAsyncEnumerable", arity: 1))
        {
            Unsupported("wraps a stream; return the IAsyncEnumerable<T> itself");
        }
        else if (type.BaseType.IsOrDerivesFrom("System.IO", "Stream"))
        {
            Unsupported("names a kind of stream that a response is not; return Task<Stream>");
        }
        else if (type.IsOrDerivesFrom(Tasks, "Task") || type.IsOrDerivesFrom("Plait", "ApiResponse"))
        {
            Unsupported("wraps its result twice; remove one level");
        }
        else if (verb != "HEAD")
        {
            NoteIfJson(type, method.TypeLocation());
        }
    }

    private ResultModel ReadStream(ITypeSymbol item)
    {
        var eventPayload = item.ArgumentOf("System.Net.ServerSentEvents", "SseItem");
        var payload = eventPayload ?? item;
        var attribute = method.PlaitAttribute("EventStreamAttribute");

        var mapped = EventAttributes().Select(mapping => ReadMapping(mapping, payload));
        var named = attribute?.Strings().Select(name => new EventModel(name.Value, payload.ToSource())) ?? [];

        FlagIfHead(item);

        if (!method.Parameters.Any(parameter => ParameterRoles.Of(parameter)[0].Role == ParameterRole.Cancellation))
        {
            findings.Flag(Rules.StreamWithoutCancellation, new Place(method.FirstLocation(), new Fix(FixKind.AddCancellationToken, "Add a CancellationToken")), method.Name);
        }

        if (!EventAttributes().Any() || named.Any())
        {
            NoteIfJson(payload, method.TypeLocation());
        }

        return new ResultModel(eventPayload is null ? ResultKind.Payloads : ResultKind.Events, payload.ToSource())
        {
            AllowsNull = payload.AllowsNull(),
            Events = named.Concat(mapped).ToEquatableArray(),
            EventStream = attribute is null
                ? null
                : new EventStreamModel(attribute.Value("Reconnect") as bool? ?? verb == "GET", attribute.Value("EndMarker") as string),
        };
    }

    private EventModel ReadMapping(AttributeData mapping, ITypeSymbol payload)
    {
        var type = mapping.AttributeClass!.TypeArguments[0];
        var conversion = compilation.ClassifyConversion(type, payload);

        if (!(conversion.IsIdentity || (conversion.IsImplicit && (conversion.IsReference || conversion.IsBoxing))) && !type.HasUnresolvedPart())
        {
            var problem = $"The events of this stream are '{payload.ToShortName()}', from which '{type.ToShortName()}' must derive";
            findings.Reject(Rules.InvalidAttributeValue, mapping.GetLocation(), problem);
        }

        NoteIfJson(type, mapping.GetLocation());
        return new EventModel(mapping.String(0).Value, type.ToSource());
    }

    private void FlagIfHead(ITypeSymbol body)
    {
        if (verb == "HEAD")
        {
            findings.Flag(Rules.BodyResultOnHead, Returning("Task<ApiResponse>", $"global::{Tasks}.Task<global::Plait.ApiResponse>"), body.ToShortName());
        }
    }

    private void NoteIfJson(ITypeSymbol type, Location? location)
    {
        if (IsSerialized(type))
        {
            findings.NoteJson(type, location);
        }
    }

    private Place Returning(string shortName, string source) => new(method.TypeLocation(), new Fix(FixKind.ReplaceType, $"Return {shortName}", source));

    private IEnumerable<AttributeData> EventAttributes() => method.PlaitAttributes("EventAttribute", arity: 1);

    private void Unsupported(string problem) => findings.Reject(Rules.UnsupportedResult, method.TypeLocation(), method.ReturnType.ToShortName(), problem);
}
