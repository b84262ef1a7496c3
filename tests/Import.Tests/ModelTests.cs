using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Zoo;

namespace Plait.Tests;

/// <summary>The models of Documents/zoo.yaml, with plain JsonSerializer.</summary>
public sealed class ModelTests
{
    [Theory]
    [InlineData("""{"kind":"fish","status":"adopted","tags":["available","new"],"extra":{"a":[1.10,null]},"job":{"at":"2026-01-02T03:04:05.000Z","x":1}}""")]
    [InlineData("""{"name":null,"age":"3","tags":[],"job":null}""")]
    [InlineData("{}")]
    public void What_the_document_does_not_know_is_written_back_unchanged(string json)
    {
        var pet = Read<Pet>(json);

        Assert.Empty(Values.Faults(pet));
        Assert.Equal(json, Write(pet));
    }

    [Fact]
    public void An_unknown_value_of_an_enumeration_can_be_seen_and_compared()
    {
        var pet = Read<Pet>("""{"tags":["on-hold","new"]}""");

        Assert.True(pet.Tags![0] == Status.OnHold && pet.Tags[1] != Status.OnHold);
        Assert.Equal(("new", new Status("new")), (pet.Tags[1].Value, pet.Tags[1]));
    }

    [Fact]
    public void A_change_to_what_was_read_is_written()
    {
        var pet = Read<Pet>("""{"name":"Rex","tags":["new"],"job":{"ticket":1},"extra":1,"age":2}""");

        pet.Name = "Tom";
        pet.Tags!.Add(Status.Available);
        pet.Job!.Ticket = 2;
        pet.RemoveMember("age");
        pet.Set("more", new[] { 1.5 });

        Assert.Equal("""{"name":"Tom","tags":["new","available"],"job":{"ticket":2},"extra":1,"more":[1.5]}""", Write(pet));
        Assert.Equal((1, false), (pet.Get<int>("extra"), pet.HasMember("age")));
    }

    [Fact]
    public void A_member_of_the_wrong_type_throws_by_its_name_and_spares_the_rest()
    {
        var pet = Read<Pet>("""{"age":"SECRET","name":"Rex"}""");

        var error = Assert.Throws<JsonException>(() => pet.Age);

        Assert.Equal(("The member 'age' of Pet cannot be read. JSON of the kind String is no Int64.", "Rex"), (error.Message, pet.Name));
        Assert.Throws<JsonException>(() => Read<Pet>("[]"));
    }

    [Fact]
    public void A_model_that_contains_itself_is_an_error()
    {
        var job = new Job { Ticket = 1 };
        job.Set("self", job);

        Assert.Throws<JsonException>(job.ToString);
    }

    [Theory]
    [InlineData("Name", true, NullabilityState.NotNull)]
    [InlineData("Id", false, NullabilityState.NotNull)]
    [InlineData("Status", false, NullabilityState.Nullable)]
    public void Required_and_nullable_show_in_the_types(string name, bool isRequired, NullabilityState state)
    {
        var property = typeof(Pet).GetProperty(name)!;

        Assert.Equal((isRequired, state), (property.IsDefined(typeof(RequiredMemberAttribute)), new NullabilityInfoContext().Create(property).ReadState));
        Assert.True(typeof(Pet).GetProperty("Colour")!.IsDefined(typeof(ObsoleteAttribute)));
    }

    [Fact]
    public void A_discriminator_selects_the_subtype_and_is_set_by_it()
    {
        var pets = Read<Pet[]>("""[{"barks":true,"kind":"dog"},{"kind":"Cat"},{"kind":"fish"}]""");

        Assert.Equal([typeof(Dog), typeof(Cat), typeof(Pet)], pets.Select(pet => pet.GetType()));
        Assert.Equal("""{"kind":"dog","name":"Rex","age":1,"barks":true}""", Write<Pet>(new Dog { Name = "Rex", Age = 1, Barks = true }));
    }

    [Theory]
    [InlineData("\"all\"", typeof(FilterKind))]
    [InlineData("\"2026-01-02\"", typeof(DateOnly))]
    [InlineData("1.50", typeof(double))]
    [InlineData("""{"word":"a"}""", typeof(FilterWord))]
    [InlineData("""{"next":"b","word":"a","new":1}""", typeof(FilterPhrase))]
    [InlineData("""{"below":3}""", typeof(FilterCount))]
    [InlineData("""{"below":"2026-01-02T03:04:05Z"}""", typeof(FilterPeriod))]
    [InlineData("""{"word":"a","op":"not"}""", typeof(FilterNot))]
    [InlineData("""[{"word":"a"},[1]]""", typeof(List<Filter>))]
    [InlineData("""{"op":"xor","word":"a"}""", typeof(FilterWord))]
    [InlineData("true", typeof(JsonElement))]
    public void A_union_picks_the_branch_that_fits_best_and_keeps_its_JSON(string json, Type branch)
    {
        var filter = Read<Filter>(json);

        Assert.IsType(branch, filter.Value);
        Assert.Equal(json, Write(filter));
    }

    [Fact]
    public void A_union_is_made_from_any_branch()
    {
        Filter filter = new List<Filter> { FilterKind.All, 2, new DateOnly(2026, 1, 2), new FilterNot { Word = "a" }, new(JsonElement.Parse("true")) };

        Assert.Equal("""["all",2,"2026-01-02",{"op":"not","word":"a"},true]""", Write(filter));
        Assert.Equal((2, null), (filter.AsList![1].AsNumber, filter.AsWord));
    }

    private static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, JsonSerializerOptions.Web)!;

    private static string Write<T>(T value) => JsonSerializer.Serialize(value, JsonSerializerOptions.Web);
}
