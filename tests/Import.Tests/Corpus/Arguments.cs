using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Plait.Cli;

namespace Plait.Tests;

/// <summary>Makes up arguments from their C# types alone, as a caller with only IntelliSense would.</summary>
internal sealed class Arguments(Api api)
{
    /// <summary>Below this, only what is required is set.</summary>
    private const int FullDepth = 2;

    private const int MaxDepth = 12;

    private readonly Dictionary<string, Declaration> _declarations = api.Declarations.ToDictionary(declaration => declaration.Name);

    public object? Make(Type type, int depth = 0)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;

        return type switch
        {
            _ when depth > MaxDepth => null,
            _ when type == typeof(string) => "text",
            _ when type == typeof(byte[]) => new byte[] { 1 },
            _ when type == typeof(JsonElement) => JsonElement.Parse("{}"),
            _ when type == typeof(Stream) => new MemoryStream([1]),
            _ when type == typeof(FilePart) => new FilePart(new byte[] { 1 }, "a.bin"),
            { IsPrimitive: true } => Convert.ChangeType(1, type, provider: null),
            { IsValueType: true } => Activator.CreateInstance(type),
            { GenericTypeArguments: [var item] } => Fill((IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(item))!, list => list.Add(Make(item, depth + 1))),
            { GenericTypeArguments: [_, var value] } => Fill((IDictionary)Activator.CreateInstance(type)!, map => map["key"] = Make(value, depth + 1)),
            _ => MakeDeclared(type, depth),
        };
    }

    private static T Fill<T>(T value, Action<T> fill)
    {
        fill(value);
        return value;
    }

    private object? MakeDeclared(Type type, int depth) => _declarations[type.Name] switch
    {
        EnumDeclaration => type.GetProperties(BindingFlags.Public | BindingFlags.Static)[0].GetValue(null),
        UnionDeclaration => type.GetConstructors()[0].Invoke([Make(type.GetConstructors()[0].GetParameters()[0].ParameterType, depth + 1)]),
        ModelDeclaration model => Set(type, model.AllMembers.Where(member => member.Constant is null && !model.Presets.ContainsKey(member.WireName)), depth),
        var form => Set(type, ((FormDeclaration)form).Members, depth),
    };

    private object Set(Type type, IEnumerable<Member> members, int depth)
    {
        var value = Activator.CreateInstance(type)!;

        var properties = members.Select(member => type.GetProperties().First(property => property.Name == member.Name)).ToList();
        var wanted = properties.FindAll(property => depth < FullDepth || property.IsDefined(typeof(RequiredMemberAttribute)));

        // A form has no way to write an empty object.
        foreach (var property in wanted.Count > 0 ? wanted : properties.Take(1))
        {
            property.SetValue(value, Make(property.PropertyType, depth + 1));
        }

        return value;
    }
}
