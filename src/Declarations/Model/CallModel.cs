namespace Plait.Declarations;

/// <summary>The request that a method sends, and what it makes of the response. Arguments are C# expressions.</summary>
internal sealed record CallModel
{
    public required string Method { get; init; }

    /// <summary>The <c>:protocol</c> of an extended CONNECT.</summary>
    public required string? Protocol { get; init; }

    /// <summary>The route without its query, which is safe to show in messages and traces.</summary>
    public required string Label { get; init; }

    public required EquatableArray<TargetPart> Target { get; init; }

    public required EquatableArray<PairStep> Query { get; init; }

    public required bool AllowsReserved { get; init; }

    public required EquatableArray<ConstantHeader> InterfaceHeaders { get; init; }

    public required EquatableArray<ConstantHeader> MethodHeaders { get; init; }

    public required EquatableArray<FieldArgument> Fields { get; init; }

    public required BodyModel? Body { get; init; }

    public required EquatableArray<ConstantField> BodyFields { get; init; }

    public required ResultModel Result { get; init; }

    public required EquatableArray<ErrorModel> Errors { get; init; }

    public required int? TimeoutMilliseconds { get; init; }

    public required ControlArguments Controls { get; init; }

    /// <summary>Whether it has text to send, which generated code gives as UTF-8 literals.</summary>
    public bool HasLiterals =>
        Target.Any(part => part is not UrlPart) || Query.Count + InterfaceHeaders.Count + MethodHeaders.Count + Fields.Count > 0 || Body is { Kind: BodyKind.Form };
}

/// <summary>The arguments that steer a call, and are not sent.</summary>
internal sealed record ControlArguments
{
    public string? Cancellation { get; init; }

    /// <summary>The StreamOptions or WebSocketSettings.</summary>
    public string? Options { get; init; }

    public string? UploadProgress { get; init; }

    public string? DownloadProgress { get; init; }
}

internal abstract record TargetPart;

/// <summary>Text that is already percent-encoded.</summary>
internal sealed record LiteralPart(string Text) : TargetPart;

/// <summary>RFC 6570 §2.2. The operator is '\0' for none.</summary>
internal sealed record ExpressionPart(char Operator, EquatableArray<VariableModel> Variables) : TargetPart;

internal sealed record VariableModel(NamedValue Value, bool Explode, int MaxLength);

/// <summary>Where a prefix meets a route whose first character is known only at run time.</summary>
internal sealed record EndOfPrefix : TargetPart;

internal sealed record AuthorityPart(string Argument) : TargetPart;

internal sealed record UrlPart(string Argument) : TargetPart;

/// <summary>A null value removes the header.</summary>
internal sealed record ConstantHeader(string Name, string? Value);

internal enum FieldKind
{
    Header,
    HeaderCollection,
    Cookie,
    Authorization,
    Trailer,
    LateTrailer,
}

/// <summary>For an authorization, the name is the scheme.</summary>
internal sealed record FieldArgument(FieldKind Kind, string Name, string Argument, string? Format = null);

/// <summary>A field of the body, with its value as a C# literal.</summary>
internal sealed record ConstantField(string Name, string Value);

internal enum BodyKind
{
    ByType,
    Serialized,
    Lines,
    Form,
    Multipart,
}

/// <summary>A form or multipart body has fields, and every other kind an argument.</summary>
internal sealed record BodyModel(BodyKind Kind, string Argument, EquatableArray<PairStep> Fields)
{
    /// <summary>Whether the argument is sent as it is.</summary>
    public bool IsRaw { get; init; }

    public bool HasFormFiles { get; init; }

    public bool HasBrowserFiles { get; init; }
}

internal enum ResultKind
{
    None,
    Value,
    Response,
    ResponseWithValue,
    Message,
    Content,
    Payloads,
    Events,
    WebSocket,
    WebSocketResponse,
    Channel,
    Pages,
}

internal sealed record ResultModel(ResultKind Kind, string Type = "")
{
    public bool AllowsNull { get; init; }

    public bool Unquotes { get; init; }

    public bool IsValueTask { get; init; }

    public PagingModel? Paging { get; init; }

    public EventStreamModel? EventStream { get; init; }

    public EquatableArray<EventModel> Events { get; init; } = EquatableArray<EventModel>.Empty;

    public EquatableArray<EventModel> ErrorEvents { get; init; } = EquatableArray<EventModel>.Empty;

    public EquatableArray<string> Subprotocols { get; init; } = EquatableArray<string>.Empty;

    public bool IsWebSocket => Kind is ResultKind.WebSocket or ResultKind.WebSocketResponse or ResultKind.Channel;

    public bool IsStream => Kind is ResultKind.Payloads or ResultKind.Events;
}

internal sealed record EventStreamModel(bool Reconnects, string? EndMarker, bool IsEndMarkerOptional);

internal sealed record EventModel(string Name, string Type);

/// <summary>A status of 0 stands for any.</summary>
internal sealed record ErrorModel(int Status, string Type);
