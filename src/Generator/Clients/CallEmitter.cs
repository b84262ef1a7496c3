using Plait.Declarations;
using static Plait.Generator.Syntax;

namespace Plait.Generator;

/// <summary>Writes the body of one method: a line for each thing that goes into the request, and one for the result.</summary>
internal sealed class CallEmitter(SourceWriter source, MethodModel method)
{
    private readonly CallModel _model = method.Call;
    private readonly string _call = LocalName("call", method);

    private PairEmitter Pairs => new(source, _call);

    public static string LocalName(string name, MethodModel method) =>
        method.Signature.ParameterNames.Contains(name) ? LocalName(name + "_", method) : name;

    public void Write()
    {
        WriteRequest();
        source.Line($"return {Result()};");
    }

    /// <summary>Writes the call of a page, which its caller sends.</summary>
    public void WriteUnsent()
    {
        WriteRequest();
        source.Line($"return {_call};");
    }

    /// <summary>Writes the call for a link to a page. The server chose it, so every header is as the client's own are to a [Url].</summary>
    public void WriteUnsentLink(string link)
    {
        Begin("GET");
        Statement($"Target.Follow({link})");
        WriteConstants(_model.InterfaceHeaders);
        WriteConstants(_model.MethodHeaders);
        WriteFields(_model.Fields.Where(field => field.Kind is not (FieldKind.Trailer or FieldKind.LateTrailer)));
        Statement("Headers.EndClientHeaders()");
        WriteControls();
        source.Line($"return {_call};");
    }

    private static string AddMethod(NamedValue value) => value.Kind == ValueKind.Entries ? "AddEntries" : "Add";

    private static string Expand(VariableModel variable)
    {
        var arguments = Arguments(
            Utf8(variable.Value.Name),
            variable.Value.Argument,
            variable.Explode ? "explode: true" : null,
            variable.MaxLength > 0 ? $"maxLength: {Number(variable.MaxLength)}" : null,
            Format(variable.Value.Style.Format));

        return $".{AddMethod(variable.Value)}({arguments})";
    }

    private void Statement(string member) => source.Line($"{_call}.{member};");

    private void Begin(string verb)
    {
        var isShadowed = method.Signature.ParameterNames.Contains(ClientEmitter.EndpointField);
        var endpoint = isShadowed ? $"this.{ClientEmitter.EndpointField}" : ClientEmitter.EndpointField;
        source.Line($"var {_call} = {endpoint}.Call({Arguments(verb.ToLiteral(), _model.Label.ToLiteral(), _model.Protocol?.ToLiteral())});");
        WriteMappers();
    }

    private void WriteRequest()
    {
        Begin(_model.Method);
        WriteTarget();
        Pairs.WritePairs($"{_call}.Target.Query", _model.Query);
        WriteHeaders();
        WriteBody();
        WriteControls();
    }

    private void WriteMappers()
    {
        foreach (var mapper in method.Writers)
        {
            Statement($"Writes({mapper})");
        }

        foreach (var mapper in method.Readers)
        {
            Statement($"Reads({mapper})");
        }
    }

    private void WriteTarget()
    {
        if (_model.AllowsReserved)
        {
            Statement("Target.AllowReserved()");
        }

        foreach (var part in _model.Target)
        {
            Statement("Target." + part switch
            {
                LiteralPart literal => $"Append({Utf8(literal.Text)})",
                ExpressionPart { Operator: var @operator } expression =>
                    $"Expand({(@operator == UriTemplate.NoOperator ? "" : $"'{@operator}'")}){string.Concat(expression.Variables.Select(Expand))}",
                AuthorityPart authority => $"AppendAuthority({authority.Argument})",
                UrlPart url => $"SetUrl({url.Argument})",
                _ => "EndPrefix()",
            });
        }
    }

    private void WriteHeaders()
    {
        WriteConstants(_model.InterfaceHeaders);

        if (_model.Target.Any(part => part is UrlPart))
        {
            Statement("Headers.EndClientHeaders()");
        }

        WriteConstants(_model.MethodHeaders);
        WriteFields(_model.Fields);
    }

    private void WriteFields(IEnumerable<FieldArgument> fields)
    {
        // A Cookie header would replace the cookies before it.
        foreach (var field in fields.OrderBy(field => field.Kind == FieldKind.Cookie))
        {
            Statement(field.Kind switch
            {
                FieldKind.Header => $"Headers.Set({Arguments(Utf8(field.Name), field.Argument, Format(field.Format))})",
                FieldKind.HeaderCollection => $"Headers.SetEntries({field.Argument})",
                FieldKind.Cookie => $"Headers.AddCookie({field.Name.ToLiteral()}, {field.Argument})",
                FieldKind.Authorization => $"Headers.Authorize({Utf8(field.Name)}, {field.Argument})",
                FieldKind.Trailer => $"Body.AddTrailer({field.Name.ToLiteral()}, {field.Argument})",
                _ => $"Body.AddLateTrailer({field.Name.ToLiteral()}, {field.Argument})",
            });
        }
    }

    private void WriteConstants(IEnumerable<ConstantHeader> headers)
    {
        foreach (var (name, value) in headers)
        {
            Statement(value is null ? $"Headers.Remove({Utf8(name)})" : $"Headers.SetConstant({Utf8(name)}, {Utf8(value)})");
        }
    }

    private void WriteBody()
    {
        foreach (var (name, value) in _model.BodyFields)
        {
            Statement($"Body.Fix({name.ToLiteral()}, {value})");
        }

        if (_model.Body is not null)
        {
            WriteForeignFiles(_model.Body);
        }

        switch (_model.Body)
        {
            case { Kind: BodyKind.ByType } body:
                Statement($"Body.Set({body.Argument})");
                break;

            case { Kind: BodyKind.Serialized } body:
                Statement($"Body.Serialize({body.Argument})");
                break;

            case { Kind: BodyKind.Lines } body:
                Statement($"Body.SetLines({body.Argument}, isDuplex: {(_model.Result.IsStream ? "true" : "false")})");
                break;

            case { Kind: BodyKind.Form } body:
                var form = LocalName("form", method);
                source.Line($"var {form} = {_call}.Body.BeginForm();");
                Pairs.WritePairs(form, body.Fields);
                break;

            case { Kind: BodyKind.Multipart } body:
                var parts = LocalName("parts", method);
                source.Line($"var {parts} = {_call}.Body.BeginMultipart();");
                Pairs.WriteParts(parts, body.Fields);
                break;
        }
    }

    /// <summary>A FormFile that was made by hand may have no headers, and then throws when asked for its type.</summary>
    private void WriteForeignFiles(BodyModel body)
    {
        if (body.HasFormFiles)
        {
            const string Describe = "static file => (file.FileName, file.Headers is null ? null : file.ContentType, file.Length)";
            Statement($"AcceptFiles<global::Microsoft.AspNetCore.Http.IFormFile>({Describe}, static file => file.OpenReadStream())");
        }

        if (body.HasBrowserFiles)
        {
            const string Describe = "static file => (file.Name, file.ContentType, file.Size)";
            Statement($"AcceptFiles<global::Microsoft.AspNetCore.Components.Forms.IBrowserFile>({Describe}, static file => file.OpenReadStream(file.Size))");
        }
    }

    private void WriteControls()
    {
        if (_model.Controls.UploadProgress is { } upload)
        {
            Statement($"Body.Progress = {upload}");
        }

        if (_model.Controls.DownloadProgress is { } download)
        {
            Statement($"DownloadProgress = {download}");
        }

        if (_model.TimeoutMilliseconds is { } timeout)
        {
            Statement($"Timeout = global::System.TimeSpan.FromMilliseconds({Number(timeout)})");
        }

        if (_model.Result.Unquotes)
        {
            Statement("Unquotes = true");
        }

        foreach (var error in _model.Errors)
        {
            Statement($"OnError<{error.Type}>({Number(error.Status)})");
        }
    }

    private string Result()
    {
        var result = _model.Result;
        var cancellation = _model.Controls.Cancellation ?? "cancellation: default";

        var send = result.Kind switch
        {
            ResultKind.None => "SendAsync",
            ResultKind.Value => $"{(result.AllowsNull ? "ReadOrNullAsync" : "ReadAsync")}<{result.Type}>",
            ResultKind.Response => "GetResponseAsync",
            ResultKind.ResponseWithValue => $"GetResponseAsync<{result.Type}>",
            ResultKind.Message => "GetMessageAsync",
            ResultKind.Content => "GetContentAsync",
            ResultKind.WebSocket => $"{WebSocket(result)}.OpenAsync",
            ResultKind.WebSocketResponse => $"{WebSocket(result)}.GetResponseAsync",
            ResultKind.Channel => $"{WebSocket(result)}.OpenChannelAsync<{result.Type}>",
            ResultKind.Payloads => $"{Stream(result)}.ReadAsync",
            _ => $"{Stream(result)}.ReadEventsAsync",
        };

        // Task is invariant, also in nullability.
        var widen = result is { AllowsNull: true, Kind: ResultKind.Response or ResultKind.ResponseWithValue or ResultKind.Message or ResultKind.Content } ? "!" : "";
        var task = $"{_call}.{send}({cancellation}){widen}";
        return result.IsValueTask ? $"new({task})" : task;
    }

    private string WebSocket(ResultModel result) =>
        $"WebSocket({Arguments([_model.Controls.Options ?? "settings: null", .. result.Subprotocols.Select(name => name.ToLiteral())])})";

    private string Stream(ResultModel result)
    {
        var steps = new List<string> { $"Stream<{result.Type}>({_model.Controls.Options ?? "options: null"})" };

        if (result.EventStream is { } events)
        {
            var endMarker = events.EndMarker is null ? null : $"endMarker: {events.EndMarker.ToLiteral()}";
            steps.Add($"Events({Arguments($"reconnect: {(events.Reconnects ? "true" : "false")}", endMarker)})");
        }

        if (result.EventStream is { IsEndMarkerOptional: true })
        {
            steps.Add("AllowMissingEndMarker()");
        }

        steps.AddRange(result.Events.Select(@event => $"On<{@event.Type}>({@event.Name.ToLiteral()})"));
        steps.AddRange(result.ErrorEvents.Select(@event => $"OnError<{@event.Type}>({@event.Name.ToLiteral()})"));

        if (result.AllowsNull)
        {
            steps.Add("AllowNull()");
        }

        return string.Join(".", steps);
    }
}
