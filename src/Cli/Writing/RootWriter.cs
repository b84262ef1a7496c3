namespace Plait.Cli;

/// <summary>Writes the classes that a user starts from: the API with all of its clients, its servers and its credentials.</summary>
internal sealed class RootWriter(CodeWriter code, Api api)
{
    private readonly RootClasses _classes = api.Classes;

    /// <summary>The first server, if it needs no argument.</summary>
    private string? DefaultAddress => api.Servers is [var first, ..] && first.Variables.All(variable => variable.Default is not null)
        ? $"{_classes.Servers}.{first.Name}{(first.Variables.Count > 0 ? "()" : "")}"
        : null;

    public void Write()
    {
        var names = new NameScope([.. ReservedNames.OfObject, _classes.Root, _classes.Servers, "Access", "Authorize"]);

        code.Describe(api.Remarks);
        code.Open($"public sealed partial class {_classes.Root}");
        WriteConstructor();

        code.Separate();
        code.Comment("summary", "The address and options of the clients, with the credentials in them.");
        code.Line("public ApiAccess Access { get; }");

        foreach (var client in api.Interfaces)
        {
            WriteClient(client, names.Take(client.Label, $"{client.Label}Api"));
        }

        WriteAuthorize();
        code.Close();
        WriteServers();
        WriteCredentials();
    }

    private static string Declare(ServerVariable variable) =>
        $"string {Literals.Identifier(variable.Name)}{(variable.Default is null ? "" : $" = {Literals.Of(variable.Default)}")}";

    /// <summary>Every second piece of the split is the name of a variable.</summary>
    private static string UrlOf(Server server)
    {
        var pieces = Servers.Variable().Split(server.Url).Index().Where(piece => piece.Item.Length > 0).Select(piece => piece.Index % 2 == 0
            ? Literals.Of(piece.Item)
            : Literals.Identifier(server.Variables.First(variable => variable.WireName == piece.Item).Name));

        return string.Join(" + ", pieces);
    }

    private void WriteConstructor()
    {
        var address = DefaultAddress is null ? "Uri address" : "Uri? address = null";
        var credentials = api.Credentials.Count > 0 ? $"{_classes.Credentials}? credentials = null, " : "";
        var access = $"new ApiAccess(address{(DefaultAddress is null ? "" : $" ?? {DefaultAddress}")}, options)";

        if (api.Interfaces.Any(client => client.Server is not null))
        {
            code.Line("private readonly Func<Uri, ApiAccess> _accessAt;");
            code.Separate();
        }

        code.Comment("summary", "Creates the clients. They share one transport, and need no disposing.");
        code.Comment("param", DefaultAddress is null ? "The server's address." : "The server's address, with its base path. The default is the document's first.", "address");
        code.Open($"public {_classes.Root}({address}, {credentials}ApiOptions? options = null)");
        code.Line($"Access = {Authorized(access)};");

        if (api.Interfaces.Any(client => client.Server is not null))
        {
            // Who talks to a test server must not reach a real one by some other client.
            var atServer = $"server => address is null || address == {DefaultAddress} ? {Authorized("new ApiAccess(server, options)")} : Access";
            code.Line($"_accessAt = {(DefaultAddress is null ? "_ => Access" : atServer)};");
        }

        code.Close();
    }

    private string Authorized(string access) => api.Credentials.Count > 0 ? $"Authorize({access}, credentials)" : access;

    private void WriteClient(ApiInterface client, string name)
    {
        code.Separate();

        if (client.Server is null)
        {
            code.Describe(client.Remarks);
            code.Line($"public {client.Name} {name} => field ??= new {client.ClientName}(Access.Address, Access.Options);");
            return;
        }

        code.Describe(client.Remarks.And($"These are at `{client.Server}`, unless the API was given an address other than its default."));
        code.Open($"public {client.Name} {name}");
        code.Open("get");
        code.Line($"var access = _accessAt(new Uri({Literals.Of(client.Server)}));");
        code.Line($"return new {client.ClientName}(access.Address, access.Options);");
        code.Close();
        code.Close();
    }

    private void WriteAuthorize()
    {
        if (api.Credentials.Count == 0)
        {
            return;
        }

        code.Separate();
        code.Line($"private static ApiAccess Authorize(ApiAccess access, {_classes.Credentials}? credentials) => access");

        foreach (var (index, credential) in api.Credentials.Index())
        {
            var call = Literals.Attribute(credential.Method, credential.Argument is null ? null : Literals.Of(credential.Argument), $"credentials?.{credential.Name}");
            code.Line($"    .{call}{(index == api.Credentials.Count - 1 ? ";" : "")}");
        }
    }

    private void WriteServers()
    {
        if (api.Servers.Count == 0)
        {
            return;
        }

        code.Separate();
        code.Comment("summary", "The addresses that the document names.");
        code.Open($"public static partial class {_classes.Servers}");

        foreach (var server in api.Servers)
        {
            var parameters = server.Variables.Count > 0 ? $"({string.Join(", ", server.Variables.Select(Declare))})" : "";

            code.Separate();
            code.Describe(server.Remarks);
            code.Line($"public static Uri {server.Name}{parameters} => new({UrlOf(server)});");
        }

        code.Close();
    }

    private void WriteCredentials()
    {
        if (api.Credentials.Count == 0)
        {
            return;
        }

        code.Separate();
        code.Comment("summary", "One property for each of the document's security schemes. Set those that you use.");
        code.Open($"public sealed partial class {_classes.Credentials}");

        foreach (var credential in api.Credentials)
        {
            code.Separate();
            code.Describe(credential.Remarks);
            code.Line($"public {credential.Type}? {credential.Name} {{ get; init; }}");
        }

        code.Close();
    }
}
