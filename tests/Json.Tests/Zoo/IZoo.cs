using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;

#pragma warning disable PLT053 // What the serializer leaves out, generated code must too.

namespace Plait.Tests.Zoo;

/// <summary>Each method writes its type and reads it, and has a document to start mutations from.</summary>
[ApiClient]
public interface IZoo
{
    [Post("/"), Seed("""{"a":1,"b":-2,"c":3,"d":4,"e":5,"f":6,"g":7,"h":8,"i":9,"j":10,"k":1.5,"l":0.1,"m":1e-7,"n":1.10}""")]
    Task<Numbers?> EchoNumbers([Body] Numbers value);

    [Post("/"), Seed("""{"text":"a<é\n😀","letter":"x","flag":true,"id":"0f8fad5b-d9cb-469f-a165-70867728950e","link":"https://example.com/a b","version":"1.2.3","bytes":"AQID","view":"AQ==","room":""}""")]
    Task<Texts?> EchoTexts([Body] Texts value);

    [Post("/"), Seed("""{"at":"2026-01-02T03:04:05.6Z","local":"2026-01-02T03:04:05+02:00","day":"2026-01-02","time":"03:04:05","length":"1.02:03:04"}""")]
    Task<Times?> EchoTimes([Body] Times value);

    [Post("/"), Seed("""{"a":1,"b":2,"c":false,"d":0.5,"e":3.0,"f":"0f8fad5b-d9cb-469f-a165-70867728950e","g":"2026-01-02","h":"2026-01-02T03:04:05Z","i":{"x":1,"y":2},"j":[1]}""")]
    Task<Nullables?> EchoNullables([Body] Nullables value);

    [Post("/"), Seed("""{"element":{"a":[1,null]},"node":{"b":2},"map":{"c":"d"},"list":[1,"2"],"value":3,"document":[{}],"anything":{"e":1.0}}""")]
    Task<Untyped?> EchoUntyped([Body] Untyped value);

    [Post("/"), Seed("""{"array":[1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,33,34],"list":["a",null],"interface":[{"x":1}],"collection":[1,null],"sequence":[0.5],"readOnly":[{"id":1,"name":"a"},null],"counted":[true],"jagged":[[1],[]],"nested":[[1.0]],"bytes":[1],"pairs":[{"key":"a","value":1}]}""")]
    Task<Lists?> EchoLists([Body] Lists value);

    [Post("/"), Seed("""{"set":["b","a"],"setInterface":[2,1],"sorted":[2,1],"linked":[1,2],"queue":[1,2],"stack":[1,2],"collection":["a"],"observable":[1],"subclass":["a"],"immutable":[1],"immutableInterface":["a"],"immutableSet":[1,1],"immutableSorted":[2,1],"maybeArray":[true]}""")]
    Task<OtherLists?> EchoOtherLists([Body] OtherLists value);

    [Post("/"), Seed("""{"items":["a","b"]}""")]
    Task<Frozen?> EchoFrozen([Body] Frozen value);

    [Post("/"), Seed("""{"plain":{"FirstKey":1,"b":2},"interface":{"a":{"id":1,"name":"a"},"b":null},"readOnly":{"a":[1]},"byNumber":{"1":"a","-2":null},"byId":{"0f8fad5b-d9cb-469f-a165-70867728950e":true},"byDay":{"2026-01-02":1},"byName":{"wire-haired":1},"sorted":{"b":1,"a":null},"concurrent":{"1":1},"immutable":{"1":"a"},"immutableSorted":{"b":1,"a":2},"subclass":{"a":1},"elements":{"a":null}}""")]
    Task<Maps?> EchoMaps([Body] Maps value);

    [Post("/"), Seed("""{"coat":"wire-haired","maybe":"Smooth","tricks":"Sit, RollOver","stage":"in_progress","coats":["smooth",1],"size":"ExtraLarge","day":"Monday"}""")]
    Task<NamedEnums?> EchoNamedEnums([Body] NamedEnums value);

    [Post("/"), Seed("""{"size":200,"day":1,"sizes":[0,7],"bySize":{"ExtraLarge":1,"7":2},"chosen":0}""")]
    Task<PlainEnums?> EchoPlainEnums([Body] PlainEnums value);

    [Post("/"), Seed("""{"id":7,"name":"Rex"}""")]
    Task<Pet?> EchoPet([Body] Pet value);

    [Post("/"), Seed("""{"x":1,"y":2}""")]
    Task<Point> EchoPoint([Body] Point value);

    [Post("/"), Seed("""{"from":1,"to":2}""")]
    Task<Span?> EchoSpanOrNull([Body] Span? value);

    [Post("/"), Seed("""{"a":1}""")]
    Task<Empty?> EchoEmpty([Body] Empty value);

    [Post("/"), Seed("""{"value":1,"next":{"value":2,"next":null},"children":[{"value":3},{"children":[{"value":4}]}]}""")]
    Task<Node?> EchoNode([Body] Node value);

    [Post("/"), Seed("""{"items":[{"id":1,"name":"a"}],"first":{"id":1},"last":{"id":2},"total":2}""")]
    Task<Page<Pet>?> EchoPageOfPet([Body] Page<Pet> value);

    [Post("/"), Seed("""{"key":1,"value":{"id":1},"part":{"key":2,"other":3}}""")]
    Task<Box<int, Pet>?> EchoBoxOfIntPet([Body] Box<int, Pet> value);

    [Post("/"), Seed("""{"key":"a","value":{"x":1},"part":{"key":"b","other":3}}""")]
    Task<Box<string, Point>?> EchoBoxOfStringPoint([Body] Box<string, Point> value);

    [Post("/"), Seed("""{"name":"a","retries":1,"tags":["b"],"fixed":[2],"hidden":1,"computed":"c"}""")]
    Task<Defaults?> EchoDefaults([Body] Defaults value);

    [Post("/"), Seed("""{"id":1,"name":"a","ratio":2,"price":3,"count":4,"mark":"m","at":"2026-01-02"}""")]
    Task<Optional?> EchoOptional([Body] Optional value);

    [Post("/"), Seed("""{"name":"a","age":1,"agreed":true,"note":"n"}""")]
    Task<Demanding?> EchoDemanding([Body] Demanding value);

    [Post("/"), Seed("""{"id":1,"name":"a","note":"n"}""")]
    Task<DemandingRecord?> EchoDemandingRecord([Body] DemandingRecord value);

    [Post("/"), Seed("""{"name":"a"}""")]
    Task<Satisfied?> EchoSatisfied([Body] Satisfied value);

    [Post("/"), Seed("""{"count":1,"name":"a"}""")]
    Task<Started> EchoStarted([Body] Started value);

    [Post("/"), Seed("""{"width":1,"height":2}""")]
    Task<Built> EchoBuilt([Body] Built value);

    [Post("/"), Seed("""{"id":1,"secret":"s","way":"w"}""")]
    Task<Chosen?> EchoChosen([Body] Chosen value);

    [Post("/"), Seed("""{"age":1}""")]
    Task<Checked?> EchoChecked([Body] Checked value);

    [Post("/"), Seed("""{"second":2,"id":1,"first":1,"log":"x"}""")]
    Task<Watched?> EchoWatched([Body] Watched value);

    [Post("/"), Seed("""{"field":1,"unseen":2,"constant":3,"_secret":"s","first name":"a","urlValue":4,"$ref\"<\n":5,"never":6,"unlessNull":7,"unlessDefault":{"x":1},"unlessZero":1,"always":"b","outgoing":8,"incoming":9,"guarded":10,"class":11,"internal":12,"private":13}""")]
    Task<Attributed?> EchoAttributed([Body] Attributed value);

    [Post("/"), Seed("""{"größe":1,"été":2,"plain":3}""")]
    Task<Accented?> EchoAccented([Body] Accented value);

    [Post("/"), Seed("""{"name":"a","legs":1,"sound":"s","kind":"k","kind_name":"n","age":"old","flies":true}""")]
    Task<Bird?> EchoBird([Body] Bird value);

    [Post("/"), Seed("""{"id":1,"twice":3,"secret":4,"rest":5,"Other":{"a":[1]},"none":null}""")]
    Task<Extended?> EchoExtended([Body] Extended value);

    [Post("/"), Seed("""{"z":1,"id":1,"note":"n","a":null,"b":["c"]}""")]
    Task<ExtendedRecord?> EchoExtendedRecord([Body] ExtendedRecord value);

    [Post("/"), Seed("""{"id":1,"a":{"b":1},"c":null}""")]
    Task<ExtendedByNode?> EchoExtendedByNode([Body] ExtendedByNode value);

    [Post("/"), Seed("""{"left":1,"r":"a"}""")]
    Task<Split?> EchoSplit([Body] Split value);

    [Post("/"), Seed("""{"$type":"group","parts":[{"$type":"circle","radius":1,"colour":"red"},{"$type":4,"side":2},null],"colour":"blue"}""")]
    Task<Shape?> EchoShape([Body] Shape value);

    [Post("/"), Seed("""[{"type":"text","id":1,"body":"a","more":1},{"type":"message","id":2},{"type":"later","id":3},{"id":4}]""")]
    Task<Message[]?> EchoMessageArray([Body] Message[] value);

    [Post("/"), Seed("""[{"op":"move","steps":1},{"op":"halt"}]""")]
    Task<List<ICommand>?> EchoListOfICommand([Body] List<ICommand> value);

    [Post("/"), Seed("""{"id":1,"detail":"a"}""")]
    Task<Summary?> EchoSummary([Body] Summary value);

    [Post("/"), Seed("""{"owner":1,"previous":2,"byOwner":{"3":4},"pet":{"id":1,"name":"a"},"scores":[1],"payment":{"number":"4242"},"at":1700000000,"until":1,"note":"a","count":1}""")]
    Task<Converted?> EchoConverted([Body] Converted value);

    [Post("/"), Seed("""{"names":["a","b"],"pets":{"id":1,"name":"a"},"code":"5","shape":{"side":2}}""")]
    Task<Lenient?> EchoLenient([Body] Lenient value);

    [Post("/"), Seed("""{"vector":[0.5,1],"room":[1],"legacyName":"a"}""")]
    Task<Embedded?> EchoEmbedded([Body] Embedded value);

    [Post("/"), Seed("""{"type":"about:blank","title":"a","status":400,"traceId":"b"}""")]
    Task<ProblemDetails?> EchoProblemDetails([Body] ProblemDetails value);

    [Post("/"), Seed("""{"title":"a","errors":{"name":["required"]},"code":1}""")]
    Task<HttpValidationProblemDetails?> EchoHttpValidationProblemDetails([Body] HttpValidationProblemDetails value);

    [Post("/"), Seed("""12""")]
    Task<int> EchoInt([Body] int value);

    [Post("/"), Seed("""1.5""")]
    Task<double?> EchoDoubleOrNull([Body] double? value);

    [Post("/"), Seed("\"0f8fad5b-d9cb-469f-a165-70867728950e\"")]
    Task<Guid> EchoGuid([Body] Guid value);

    [Post("/"), Seed("\"Smooth\"")]
    Task<Coat> EchoCoat([Body] Coat value);

    [Post("/"), Seed("""{"a":[1]}""")]
    Task<JsonElement> EchoJsonElement([Body] JsonElement value);

    [Post("/"), Seed("""["a",null]""")]
    Task<string[]?> EchoStringArray([Body] string[] value);

    [Post("/"), Seed("""{"a.b":[{"id":1}],"c":[]}""")]
    Task<Dictionary<string, Pet[]>?> EchoDictionaryOfStringPetArray([Body] Dictionary<string, Pet[]> value);
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class SeedAttribute(string json) : Attribute
{
    public string Json => json;
}
