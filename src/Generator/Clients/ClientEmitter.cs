using Plait.Declarations;

namespace Plait.Generator;

/// <summary>Writes the file of one client.</summary>
internal static class ClientEmitter
{
    public const string EndpointField = "_endpoint";

    private const string Endpoint = "global::Plait.CompilerServices.ApiEndpoint";

    public static string Emit(ClientModel client)
    {
        var source = GeneratedFiles.Start("enable");

        // Directives come before an attribute, but after a namespace.
        if (client.Namespace is null)
        {
            WriteUsings(source, client);
        }

        if (client.Registration is var (api, name))
        {
            source.Line($"[assembly: global::Plait.CompilerServices.GeneratedClient(typeof({api}), typeof({name}))]");
            source.Separate();
        }

        if (client.Namespace is not null)
        {
            source.Line($"namespace {client.Namespace};");
            source.Separate();
            WriteUsings(source, client);
        }

        foreach (var container in client.Containers)
        {
            source.Open(container);
        }

        WriteClass(source, client);

        foreach (var _ in client.Containers)
        {
            source.Close();
        }

        return source.ToString();
    }

    private static void WriteUsings(SourceWriter source, ClientModel client)
    {
        foreach (var directive in client.Usings)
        {
            source.Line(directive);
        }

        source.Separate();
    }

    private static void WriteClass(SourceWriter source, ClientModel client)
    {
        var declaration = $"{client.Accessibility} partial class {client.Name}{client.Generics.Parameters} : {client.Interface}";

        source.Line("/// <inheritdoc/>");
        source.Open(string.Join(" ", client.Generics.Constraints.Prepend(declaration)));
        source.Line($"private readonly {Endpoint} {EndpointField};");

        WriteConstructor(source, client, "global::System.Uri", "baseAddress", "Creates a client for the API at a base address.");
        WriteConstructor(source, client, "global::System.Net.Http.HttpClient", "httpClient", "Creates a client that sends through an HttpClient, to its BaseAddress.");

        foreach (var member in client.Members)
        {
            source.Separate();
            source.Line("/// <inheritdoc/>");
            WriteMember(source, member);
        }

        source.Close();
    }

    private static void WriteConstructor(SourceWriter source, ClientModel client, string type, string parameter, string summary)
    {
        var json = client.JsonContext is { } context
            ? $"{context.Type}.Default, contextHasOptions: {(context.HasOptions ? "true" : "false")}"
            : "jsonContext: null, contextHasOptions: false";

        source.Separate();
        source.Line($"/// <summary>{summary}</summary>");
        source.Open($"public {client.Name}({type} {parameter}, global::Plait.ApiOptions? options = null)");
        source.Line($"{EndpointField} = new({parameter}, options, {json}){(client.IsRefitCompatible ? " { IsRefitCompatible = true }" : "")};");
        source.Close();
    }

    private static void WriteMember(SourceWriter source, MemberModel member)
    {
        switch (member)
        {
            case MethodModel method:
                foreach (var attribute in method.Signature.Attributes)
                {
                    source.Line(attribute);
                }

                source.Open(method.Signature.ToString());
                WriteBody(source, method);
                source.Close();
                break;

            case DisposeModel { IsAsync: true }:
                source.Open("public global::System.Threading.Tasks.ValueTask DisposeAsync()");
                source.Line($"{EndpointField}.Close();");
                source.Line("return default;");
                source.Close();
                break;

            case DisposeModel:
                source.Line($"public void Dispose() => {EndpointField}.Close();");
                break;

            case RejectedMemberModel rejected:
                WriteRejected(source, rejected);
                break;
        }
    }

    private static void WriteBody(SourceWriter source, MethodModel method)
    {
        if (method.Call.Result.Paging is { } paging)
        {
            new PagerEmitter(source, method, paging).Write();
        }
        else
        {
            new CallEmitter(source, method).Write();
        }
    }

    private static void WriteRejected(SourceWriter source, RejectedMemberModel member)
    {
        var body = $"=> throw new global::System.NotSupportedException({member.Reason.ToLiteral()});";

        if (member.Accessors.Count == 0)
        {
            source.Line($"{member.Declaration} {body}");
            return;
        }

        source.Open(member.Declaration);

        foreach (var accessor in member.Accessors)
        {
            source.Line($"{accessor} {body}");
        }

        source.Close();
    }
}
