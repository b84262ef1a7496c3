using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Plait.Protocol;

namespace Plait.Declarations;

/// <summary>Works out what one method makes of its response.</summary>
/// <param name="method">The method.</param>
/// <param name="scopes">The method and the interfaces whose attributes apply to it, the innermost first.</param>
/// <param name="verb">Its request method.</param>
/// <param name="compilation">The compilation of its client.</param>
/// <param name="findings">Where faults go.</param>
internal sealed class ResultReader(IMethodSymbol method, IEnumerable<ISymbol> scopes, string verb, Compilation compilation, Findings findings)
{
    private const string Tasks = "System.Threading.Tasks";

    public ResultModel Read()
    {
        var type = method.ReturnType;
        var awaited = type.ArgumentOf(Tasks, "Task") ?? type.ArgumentOf(Tasks, "ValueTask");
        var givesString = (awaited?.ArgumentOf("Plait", "ApiResponse") ?? awaited)?.SpecialType == SpecialType.System_String;

        if (!givesString && method.PlaitAttribute("UnquoteAttribute") is { } unquote)
        {
            findings.Reject(SignatureRules.InvalidAttributeValue, unquote.GetLocation(), "[Unquote] is for a result that is one string");
        }

        if (!PagingReader.IsPaged(type) && (method.PlaitAttribute("PagedAttribute") is not null || PageTokenReader.Marked(method).Any()))
        {
            findings.Reject(PagingRules.InvalidPaging, method.TypeLocation(), method.Name, "has [Paged] or [PageToken], so it must return a PagedEnumerable<TPage, TItem>");
        }

        if (method.PlaitAttribute("WebSocketAttribute") is { } webSocket)
        {
            return ReadWebSocket(webSocket, awaited) with { IsValueTask = type.Name == "ValueTask" };
        }

        if (verb == "CONNECT" && !(awaited?.ArgumentOf("Plait", "ApiResponse") ?? awaited).Is("System.IO", "Stream"))
        {
            findings.Reject(ConnectRules.ConnectResultIsNoTunnel, Returning("Task<Stream>", $"global::{Tasks}.Task<global::System.IO.Stream>"), type.ToShortName());
            return new ResultModel(ResultKind.None);
        }

        if (type.ArgumentOf("System.Collections.Generic", "IAsyncEnumerable") is { } item && !method.ReturnsByRef)
        {
            return ReadStream(item);
        }

        if ((method.PlaitAttribute("EventStreamAttribute") ?? EventAttributes().Concat(ErrorEventAttributes(method)).FirstOrDefault()) is { } events)
        {
            findings.Reject(SignatureRules.EventsWithoutStream, events.GetLocation(), method.Name);
            return new ResultModel(ResultKind.None);
        }

        if (PagingReader.IsPaged(type) && !method.ReturnsByRef && !method.ReturnsByRefReadonly)
        {
            return ReadPages();
        }

        if (method.ReturnsByRef || method.ReturnsByRefReadonly || (awaited is null && !type.Is(Tasks, "Task") && !type.Is(Tasks, "ValueTask")))
        {
            RejectBlocking(type);
            return new ResultModel(ResultKind.None);
        }

        return ReadAwaited(awaited) with { IsValueTask = type.Name == "ValueTask", Unquotes = givesString && scopes.Any(scope => scope.PlaitAttribute("UnquoteAttribute") is not null) };
    }

    /// <summary>Whether a response's body of this type goes through the serializer.</summary>
    public static bool IsSerialized(ITypeSymbol type) =>
        type is not ({ SpecialType: SpecialType.System_String } or IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte })
        && type.ArgumentOf("System", "ReadOnlyMemory")?.SpecialType != SpecialType.System_Byte
        && !type.Is("System.IO", "Stream");

    private static IEnumerable<AttributeData> ErrorEventAttributes(ISymbol scope) => scope.PlaitAttributes("ErrorEventAttribute", arity: 1);

    private static bool IsWebSocket(ITypeSymbol? type) => type.Is("System.Net.WebSockets", "WebSocket");

    private static bool IsChannel(ITypeSymbol? type) => type.Is("Plait", "WebSocketChannel", arity: 2);

    private ResultModel ReadWebSocket(AttributeData attribute, ITypeSymbol? awaited)
    {
        var subprotocols = attribute.Strings("Subprotocols").ToEquatableArray();

        if (subprotocols.Any(name => !FieldRules.IsToken(Encoding.UTF8.GetBytes(name))))
        {
            findings.Reject(ConnectRules.MisusedWebSocket, attribute.Expression("Subprotocols")?.GetLocation(), "names each subprotocol in one word; give each a string of its own");
        }

        if (IsChannel(awaited))
        {
            var messages = ((INamedTypeSymbol)awaited!).TypeArguments;

            for (var index = 0; index < messages.Length; index++)
            {
                if (messages[index] is not IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Byte })
                {
                    NoteIfJson(messages[index], method.TypeLocation(), isWritten: index == 0);
                }
            }

            return new ResultModel(ResultKind.Channel, string.Join(", ", messages.Select(Symbols.ToSource))) { Subprotocols = subprotocols };
        }

        var isDescribed = IsWebSocket(awaited?.ArgumentOf("Plait", "ApiResponse"));

        if (!isDescribed && !IsWebSocket(awaited))
        {
            var problem = $"method cannot give '{method.ReturnType.ToShortName()}'; return a task of WebSocket, ApiResponse<WebSocket> or WebSocketChannel<TOut, TIn>";
            findings.Reject(ConnectRules.MisusedWebSocket, Returning("Task<WebSocket>", $"global::{Tasks}.Task<global::System.Net.WebSockets.WebSocket>"), problem);
        }

        return new ResultModel(isDescribed ? ResultKind.WebSocketResponse : ResultKind.WebSocket) { Subprotocols = subprotocols };
    }

    private ResultModel ReadPages()
    {
        if (method.PlaitAttribute("PagedAttribute") is not { } paged)
        {
            findings.Reject(PagingRules.InvalidPaging, method.FirstLocation(), method.Name, "does not say how to get to its next page; add [Paged]");
            return new ResultModel(ResultKind.None);
        }

        var reader = new PagingReader(method, paged, compilation, findings);
        CheckBodyType(reader.Body);
        FlagIfHead(reader.Body);
        return new ResultModel(ResultKind.Pages) { Paging = reader.Read() };
    }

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
            findings.Reject(SignatureRules.UnsupportedResult, place, type.ToShortName(), $"would block; return {wanted}");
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

        if (awaited.Is("System.Net.Http", "HttpResponseMessage") || awaited.Is("System.Net.Http", "HttpContent"))
        {
            return new ResultModel(awaited.Name == "HttpContent" ? ResultKind.Content : ResultKind.Message) { AllowsNull = awaited.NullableAnnotation == NullableAnnotation.Annotated };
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
            Unsupported("is not a form that a response takes; return Task<HttpResponseMessage>, Task<HttpContent> or Task<ApiResponse<Stream>>");
        }
        else if (type.Is("System.Collections.Generic", "IAsyncEnumerable", arity: 1))
        {
            Unsupported("wraps a stream; return the IAsyncEnumerable<T> itself");
        }
        else if (PagingReader.IsPaged(type))
        {
            Unsupported("wraps a paged list; return the PagedEnumerable itself");
        }
        else if (type.GetShape() is Shape.Bytes or Shape.File && type.AsForeignFile() is null && IsSerialized(type))
        {
            Unsupported("is not a form that a response takes; return a task of Stream, byte[] or ReadOnlyMemory<byte>");
        }
        else if (IsWebSocket(type) || IsChannel(type))
        {
            Unsupported("comes only from a [WebSocket] method; use that as the verb");
        }
        else if (type.IsOrDerivesFrom(Tasks, "Task") || type.IsOrDerivesFrom("Plait", "ApiResponse"))
        {
            Unsupported("wraps its result twice; remove one level");
        }
        else if (verb != "HEAD" && IsSerialized(type))
        {
            findings.NoteJson(type, method.TypeLocation());
        }
    }

    private ResultModel ReadStream(ITypeSymbol item)
    {
        var eventPayload = item.ArgumentOf("System.Net.ServerSentEvents", "SseItem");
        var payload = eventPayload ?? item;
        var attribute = method.PlaitAttribute("EventStreamAttribute");

        var names = new HashSet<string>();
        var mapped = EventAttributes().Select(mapping => ReadMapping(mapping, payload, names)).ToList();
        var named = attribute?.Strings().Select(name => new EventModel(name.Value, payload.ToSource())) ?? [];
        names.UnionWith(named.Select(@event => @event.Name));

        FlagIfHead(item);

        if (!method.Parameters.Any(parameter => ParameterRoles.Of(parameter)[0].Role == ParameterRole.Cancellation))
        {
            findings.Flag(SignatureRules.StreamWithoutCancellation, new Place(method.FirstLocation(), new Fix(FixKind.AddCancellationToken, "Add a CancellationToken")), method.Name);
        }

        if (!EventAttributes().Any() || named.Any())
        {
            NoteIfJson(payload, method.TypeLocation());
        }

        return new ResultModel(eventPayload is null ? ResultKind.Payloads : ResultKind.Events, payload.ToSource())
        {
            AllowsNull = payload.AllowsNull(),
            Events = named.Concat(mapped).ToEquatableArray(),
            ErrorEvents = ReadErrorEvents(names).ToEquatableArray(),
            EventStream = attribute is null
                ? null
                : new EventStreamModel(attribute.Value("Reconnect") as bool? ?? verb == "GET", attribute.Value("EndMarker") as string, attribute.Value("IsEndMarkerOptional") is true),
        };
    }

    private EventModel ReadMapping(AttributeData mapping, ITypeSymbol payload, HashSet<string> names)
    {
        var type = mapping.AttributeClass!.TypeArguments[0];
        var conversion = compilation.ClassifyConversion(type, payload);

        if (!(conversion.IsIdentity || (conversion.IsImplicit && (conversion.IsReference || conversion.IsBoxing))) && !type.HasUnresolvedPart())
        {
            var problem = $"The events of this stream are '{payload.ToShortName()}', from which '{type.ToShortName()}' must derive";
            findings.Reject(SignatureRules.InvalidAttributeValue, mapping.GetLocation(), problem);
        }

        if (!names.Add(mapping.String(0).Value))
        {
            findings.Reject(SignatureRules.InvalidAttributeValue, mapping.String(0).Location, "This event has a type already; remove one of the two");
        }

        NoteIfJson(type, mapping.GetLocation());
        return new EventModel(mapping.String(0).Value, type.ToSource());
    }

    /// <summary>What a method says of a name outweighs what its interface does.</summary>
    private IEnumerable<EventModel> ReadErrorEvents(HashSet<string> takenNames)
    {
        foreach (var scope in scopes)
        {
            foreach (var attribute in ErrorEventAttributes(scope))
            {
                var type = attribute.AttributeClass!.TypeArguments[0];
                var name = attribute.String(0);

                if (takenNames.Add(name.Value))
                {
                    NoteIfJson(type, attribute.GetLocation());
                    yield return new EventModel(name.Value, type.ToSource());
                }
                else if (scope is IMethodSymbol)
                {
                    findings.Reject(SignatureRules.InvalidAttributeValue, name.Location, "This event has a type already; remove one of the two");
                }
            }
        }
    }

    private void FlagIfHead(ITypeSymbol body)
    {
        if (verb == "HEAD")
        {
            findings.Flag(SignatureRules.BodyResultOnHead, Returning("Task<ApiResponse>", $"global::{Tasks}.Task<global::Plait.ApiResponse>"), body.ToShortName());
        }
    }

    private void NoteIfJson(ITypeSymbol type, Location? location, bool isWritten = false)
    {
        if (type.SpecialType != SpecialType.System_String)
        {
            findings.NoteJson(type, location, isWritten);
        }
    }

    private Place Returning(string shortName, string source) => new(method.TypeLocation(), new Fix(FixKind.ReplaceType, $"Return {shortName}", source));

    private IEnumerable<AttributeData> EventAttributes() => method.PlaitAttributes("EventAttribute", arity: 1);

    private void Unsupported(string problem) => findings.Reject(SignatureRules.UnsupportedResult, method.TypeLocation(), method.ReturnType.ToShortName(), problem);
}
