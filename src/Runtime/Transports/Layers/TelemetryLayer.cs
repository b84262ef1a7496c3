using System.Diagnostics;
using System.Globalization;
using System.Text;
using Plait.Protocol;

namespace Plait.Transports;

/// <summary>Traces and measures each request, and propagates the trace context. With nobody listening it is one check.</summary>
internal sealed class TelemetryLayer(ISender next) : ISender
{
    private const string ResendCountTag = "http.request.resend_count";

    private static bool IsWanted =>
        Activity.Current is not null
        || Instruments.Source.HasListeners()
        || Instruments.RequestDuration.Enabled
        || Instruments.ActiveRequests.Enabled;

    public ValueTask<Response> SendAsync(Request request, CancellationToken cancellation) =>
        IsWanted ? ObserveAsync(request, cancellation) : next.SendAsync(request, cancellation);

    private async ValueTask<Response> ObserveAsync(Request request, CancellationToken cancellation)
    {
        var requestTags = Instruments.Describe(request.Origin);
        requestTags.Add("http.request.method", IsKnown(request.Method) ? request.Method : "_OTHER");
        request.CountAttempt();

        using var activity = StartActivity(request, requestTags);
        var fieldCount = request.Fields.Count;
        var outcomeTags = requestTags;
        var isCounted = Instruments.ActiveRequests.Enabled;
        var startedAt = Stopwatch.GetTimestamp();

        Inject(request.Fields);
        Count(isCounted, +1, requestTags);

        try
        {
            var response = await next.SendAsync(request, cancellation).ConfigureAwait(false);
            Note("http.response.status_code", response.Status);
            Note("network.protocol.version", response.Version.Major >= 2 ? response.Version.ToString(1) : response.Version.ToString(2));

            if (response.Status >= 400)
            {
                NoteError(response.Status.ToString(CultureInfo.InvariantCulture));
            }

            return response;
        }
        catch (Exception error)
        {
            NoteError(Classify(error, request));
            throw;
        }
        finally
        {
            // The pool may have sent it again meanwhile.
            activity?.SetTag(ResendCountTag, request.ResendCount > 0 ? request.ResendCount : null);
            request.Fields.Truncate(fieldCount);
            Count(isCounted, -1, requestTags);
            Instruments.RequestDuration.Record(Stopwatch.GetElapsedTime(startedAt).TotalSeconds, outcomeTags);
        }

        void Note(string name, object? value)
        {
            outcomeTags.Add(name, value);
            activity?.SetTag(name, value);
        }

        void NoteError(string? type)
        {
            Note("error.type", type);
            activity?.SetStatus(ActivityStatusCode.Error);
        }
    }

    private static string? Classify(Exception error, Request request) => error switch
    {
        OperationCanceledException or HttpRequestException when request.TimeLimit is { HasExpired: true } => typeof(TimeoutException).FullName,
        Http2Exception { Kind: var kind } => kind.ToString(),
        _ => error.GetType().FullName,
    };

    private static Activity? StartActivity(Request request, TagList tags)
    {
        if (!Instruments.Source.HasListeners())
        {
            return null;
        }

        var name = IsKnown(request.Method) ? request.Method : "HTTP";
        tags.Add("url.full", RedactedUrl(request));

        if (!IsKnown(request.Method))
        {
            tags.Add("http.request.method_original", request.Method);
        }

        if (request.Template is { } template)
        {
            // A route's own query is constant, but may be a key all the same.
            var route = template.Split('?')[0].TrimEnd('{');
            tags.Add("url.template", route);
            name = $"{name} {route}";
        }

        if (request.ResendCount > 0)
        {
            tags.Add(ResendCountTag, request.ResendCount);
        }

        return Instruments.Source.StartActivity(name, ActivityKind.Client, parentContext: default, tags);
    }

    private static string RedactedUrl(Request request)
    {
        var target = request.IsTunnel ? "/"u8 : request.Target.Span;
        var query = target.IndexOf((byte)'?');
        return query < 0 ? $"{request.Origin}{Encoding.UTF8.GetString(target)}" : $"{request.Origin}{Encoding.UTF8.GetString(target[..query])}?*";
    }

    private static void Inject(FieldList fields) =>
        DistributedContextPropagator.Current.Inject(Activity.Current, fields, static (carrier, name, value) =>
        {
            var fields = (FieldList)carrier!;
            var nameBytes = Encoding.ASCII.GetBytes(name);
            var valueBytes = Encoding.UTF8.GetBytes(value);

            // A caller's own value wins, and odd baggage must not fail the request.
            if (!fields.Contains(nameBytes) && FieldRules.IsValidValue(valueBytes))
            {
                fields.Add(nameBytes, valueBytes);
            }
        });

    private static void Count(bool isCounted, int change, in TagList tags)
    {
        if (isCounted)
        {
            Instruments.ActiveRequests.Add(change, tags);
        }
    }

    private static bool IsKnown(string method) =>
        method is "GET" or "HEAD" or "POST" or "PUT" or "DELETE" or "CONNECT" or "OPTIONS" or "TRACE" or "PATCH" or "QUERY";
}
