using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Plait.Buffers;
using Plait.Calls;
using Plait.Transports;

namespace Plait.CompilerServices;

/// <summary>
/// For generated code: one call, which is built up and then sent by exactly one of the methods that return its result.
/// It is pooled, so it must not be touched after that.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ApiCall
{
    private readonly Deadline _deadline = new();
    private TargetBuilder? _target;
    private HeaderBuilder? _headers;
    private BodyBuilder? _body;
    private Func<object, object>? _adaptFile;
    private MapperList _readers;
    private MapperList _writers;

    /// <summary>Calls come from <see cref="ApiEndpoint.Call"/>.</summary>
    public ApiCall()
    {
    }

    /// <summary>The path and query.</summary>
    public TargetBuilder Target => _target ??= new TargetBuilder(this);

    /// <summary>The header section.</summary>
    public HeaderBuilder Headers => _headers ??= new HeaderBuilder(this);

    /// <summary>The body and trailers.</summary>
    public BodyBuilder Body => _body ??= new BodyBuilder(this);

    /// <summary>The time limit.</summary>
    public TimeSpan Timeout { get; set; }

    /// <summary>Hears of the response's body as it is read.</summary>
    public IProgress<TransferProgress>? DownloadProgress { get; set; }

    /// <summary>Whether a string result that comes as a JSON string loses its quotes and escapes.</summary>
    public bool Unquotes { get; set; }

    internal ApiEndpoint Endpoint { get; private set; } = null!;

    /// <summary>Null for an HttpClient that has none.</summary>
    internal BaseAddress? Base { get; private set; }

    internal Request Request { get; } = new();

    /// <summary>Where a value is formatted, before it is escaped or checked.</summary>
    internal ByteBuffer Scratch { get; } = new();

    internal List<DeclaredError> DeclaredErrors { get; } = [];

    /// <summary>Declares the type of an error's body, for one status or with 0 for any. The first that fits wins.</summary>
    public void OnError<TError>(int status) => DeclaredErrors.Add(new DeclaredError(status, ApiErrors.TryCreateTyped<TError>));

    /// <summary>Gives the generated reader of one of the call's types.</summary>
    public void Reads(JsonMapper mapper) => _readers.Add(mapper);

    /// <summary>Gives the generated writer of one of the call's types.</summary>
    public void Writes(JsonMapper mapper) => _writers.Add(mapper);

    /// <summary>Gives the key for a parameter that no attribute names.</summary>
    public ReadOnlySpan<byte> Key(ReadOnlySpan<byte> parameter) =>
        Endpoint.JsonValues is { } json ? Encoding.UTF8.GetBytes(json.ParameterKey(Encoding.UTF8.GetString(parameter))) : parameter;

    /// <inheritdoc cref="Key(ReadOnlySpan{byte})"/>
    public string Key(string parameter) => Endpoint.JsonValues?.ParameterKey(parameter) ?? parameter;

    /// <summary>Says how to read a file of a library that Plait does not reference, such as ASP.NET Core's IFormFile.</summary>
    public void AcceptFiles<TFile>(Func<TFile, (string? Name, string? ContentType, long Length)> describe, Func<TFile, Stream> open)
    {
        var others = _adaptFile;

        _adaptFile = value =>
        {
            if (value is not TFile file)
            {
                return others?.Invoke(value) ?? value;
            }

            var (name, contentType, length) = describe(file);
            return FilePart.Of(new ReopenedBody(() => open(file), length), name, contentType);
        };
    }

    /// <summary>Sends the call, for its status alone.</summary>
    public Task SendAsync(CancellationToken cancellation) => StartAsync(ResultReader.DiscardAsync, cancellation);

    /// <summary>Sends the call, for a result that must be there.</summary>
    public Task<T> ReadAsync<T>(CancellationToken cancellation) => StartAsync(ResultReader<T>.Required, cancellation);

    /// <summary>Sends the call, for a result that is null when there is no body.</summary>
    public Task<T> ReadOrNullAsync<T>(CancellationToken cancellation) => StartAsync(ResultReader<T>.Optional, cancellation);

    /// <summary>Sends the call, for its status and fields, whatever the status.</summary>
    public Task<ApiResponse> GetResponseAsync(CancellationToken cancellation) => StartAsync(ResultReader.DescribeAsync, cancellation);

    /// <summary>Sends the call, for its status, fields and body, whatever the status.</summary>
    public Task<ApiResponse<T>> GetResponseAsync<T>(CancellationToken cancellation) =>
        StartAsync(ResultReader<T>.Described, cancellation);

    /// <summary>Sends the call, for a message whose content is still to be read, whatever the status.</summary>
    public Task<HttpResponseMessage> GetMessageAsync(CancellationToken cancellation) => StartAsync(MessageResults.ReadMessageAsync, cancellation);

    /// <summary>Sends the call, for content that is still to be read.</summary>
    public Task<HttpContent> GetContentAsync(CancellationToken cancellation) => StartAsync(MessageResults.ReadContentAsync, cancellation);

    /// <summary>Goes on to describe a result that is a stream of items.</summary>
    public StreamBuilder<T> Stream<T>(StreamOptions? options) => new(this, options ?? Endpoint.Options.Streams);

    /// <summary>Goes on to describe a result that is a WebSocket.</summary>
    public WebSocketBuilder WebSocket(WebSocketSettings? settings, params string[] subprotocols) =>
        new(this, settings ?? Endpoint.Options.WebSockets, subprotocols);

    internal void Begin(ApiEndpoint endpoint, BaseAddress? address, string method, string route, string? protocol)
    {
        Endpoint = endpoint;
        Base = address;
        Timeout = endpoint.Timeout;
        Request.TimeLimit = _deadline;
        Request.Method = method;
        Request.Template = route;
        Request.Protocol = protocol;
        Request.Home = address?.Origin;
        Request.Origin = Request.Home!;
        Request.Fields.CopyFrom(endpoint.Headers);
    }

    internal TypedJson<T> JsonReader<T>() => new(Endpoint.Json, (JsonMapper<T>?)_readers.Find(typeof(T)));

    internal MapperList CopyReaders() => _readers.Copy();

    internal TypedJson<T> JsonWriter<T>() => new(Endpoint.Json, (JsonMapper<T>?)_writers.Find(typeof(T)));

    /// <summary>Gives a <see cref="FilePart"/> for a file of another library, and any other value as it is.</summary>
    internal object AdaptFile(object value) => ForeignFiles.Adapt(_adaptFile?.Invoke(value) ?? value);

    /// <summary>Gives a value's text for a route, query, form or part, valid until <see cref="Scratch"/> is used again.</summary>
    internal ReadOnlySpan<byte> TextOf<T>([DisallowNull] T value, string? format, string? argument)
    {
        var text = (format is null ? Endpoint.JsonValues?.TextOf(value, argument) : null) ?? (Endpoint.IsRefitCompatible ? RefitTexts.Of(value, format) : null);
        return text is null ? ValueText.Format(value, format, Scratch, argument) : ValueText.Format(text, format: null, Scratch, argument);
    }

    /// <exception cref="ArgumentException">An argument cannot be sent.</exception>
    internal void FinishRequest()
    {
        Target.Finish();
        Headers.Finish();
        Body.Finish();
    }

    /// <summary>For a finished request that lives as long as its stream, of which there may be thousands.</summary>
    internal void DropBuilders()
    {
        _target = null;
        _headers = null;
        _body = null;
    }

    internal ValueTask<Response> SendAsync(Request request, CancellationToken cancellation)
    {
        var response = Endpoint.Sender.SendAsync(request, cancellation);
        return DownloadProgress is null ? response : ProgressResponse.WrapAsync(response, DownloadProgress);
    }

    private Task<T> StartAsync<T>(ReadResult<T> read, CancellationToken cancellation)
    {
        FinishRequest();
        return RunAsync(Request.StreamedBody is null ? read : ThenReleaseSource(read), cancellation);
    }

    /// <summary>Sends the finished request, within the time limit.</summary>
    internal async Task<T> RunAsync<T>(ReadResult<T> read, CancellationToken cancellation)
    {
        var token = _deadline.Start(Timeout, Endpoint.Options.TimeProvider, cancellation);
        var watch = new CallWatch(Endpoint.Options);
        Response? response = null;

        try
        {
            response = await SendAsync(Request, token).ConfigureAwait(false);
            var result = await read(this, response, token).ConfigureAwait(false);
            watch.End(Request, response, (result as ApiResponse)?.Error);
            return result;
        }
        catch (Exception error)
        {
            var explained = _deadline.Explain(error, Request);
            watch.End(Request, response, explained ?? error);

            if (explained is null)
            {
                throw;
            }

            throw explained;
        }
        finally
        {
            _deadline.Stop(mayReuse: Endpoint.IsTokenPrivate);

            // A response that lives on as a stream may still be sending this call's buffers.
            if (response is not { IsHandedOver: true })
            {
                response?.Recycle();
                Recycle();
            }
        }
    }

    /// <summary>A response that is left unread, such as a long error, has had no occasion to wait for the body's source.</summary>
    private static ReadResult<T> ThenReleaseSource<T>(ReadResult<T> read) => async (call, response, cancellation) =>
    {
        try
        {
            return await read(call, response, cancellation).ConfigureAwait(false);
        }
        finally
        {
            if (!response.IsHandedOver && call.Request.StreamedBody?.LatestUpload is { Body.IsDuplex: false } upload)
            {
                response.Dispose();
                await upload.ReleaseAsync(cancellation).ConfigureAwait(false);
            }
        }
    };

    private void Recycle()
    {
        Endpoint = null!;
        Base = null;
        DownloadProgress = null;
        Unquotes = false;
        _adaptFile = null;
        _readers.Clear();
        _writers.Clear();
        DeclaredErrors.Clear();
        Scratch.Reset();
        Request.Clear();
        Target.Clear();
        Body.Clear();
        Recycler<ApiCall>.Return(this);
    }
}
