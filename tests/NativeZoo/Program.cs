using Microsoft.AspNetCore.Mvc;
using Plait;
using Plait.Tests;
using Plait.Tests.Zoo;

// Reads a document and sends it back, for each way in which generated JSON leans on the runtime or on reflection.
using var mirror = new Mirror
{
    Answer = """
        {"page":{"items":[{"id":1,"name":"a"}],"last":{"id":2}},"box":{"key":1,"part":{"other":3}},"demanding":{"name":"a","age":"1","agreed":true},
        "started":{"name":"a"},"chosen":{"id":1},"shape":{"$type":"group","parts":[{"$type":4,"side":2}]},"commands":[{"op":"move","steps":1}],
        "enums":{"size":"extra_large","sizes":["small"],"bySize":{"Small":1}},"coats":["wire-haired"],"maps":{"byDay":{"2026-01-02":1},"immutable":{"1":"a"}},
        "split":{"r":"a"},"problem":{"title":"a","traceId":[1]},"times":{"length":"00:01:00"},"numbers":{"n":"1.10"}}
        """,
};

var client = new EverythingClient(mirror.Client);
await client.Echo(await client.Echo(null));
Console.WriteLine(mirror.Sent);

[ApiClient]
internal interface IEverything
{
    [Post("/")]
    Task<Everything> Echo([Body] Everything? everything);
}

internal sealed record Everything(
    Page<Pet> Page,
    Box<int, Point> Box,
    Demanding Demanding,
    Started Started,
    Chosen Chosen,
    Shape Shape,
    List<ICommand> Commands,
    PlainEnums Enums,
    Coat[] Coats,
    Maps Maps,
    Split Split,
    ProblemDetails Problem,
    Times Times,
    Numbers Numbers);
