using Plait.Declarations;
using static Plait.Generator.Syntax;

namespace Plait.Generator;

/// <summary>Writes the classes that read and write JSON.</summary>
internal static class MapperEmitter
{
    public const string Services = "global::Plait.CompilerServices";

    private const string Compiler = "global::System.Runtime.CompilerServices";

    /// <summary>Each is a class of its own, so that a program loads and keeps only those that it uses.</summary>
    public static string Emit(IEnumerable<ComposedMapperModel> mappers)
    {
        var source = Start();

        foreach (var mapper in mappers)
        {
            source.Separate();
            source.Open($"internal static class {mapper.Name}");
            source.Lines($"public static readonly {Services}.JsonMapper<{mapper.Type}> Instance =\n{mapper.Expression};");
            source.Close();
        }

        return source.ToString();
    }

    public static string Emit(ObjectMapperModel mapper)
    {
        var source = Start();
        source.Open($"internal sealed class {mapper.Name} : {Services}.ObjectMapper<{mapper.Type}>");
        source.Line($"public static readonly {mapper.Name} Instance = new();");
        WriteShape(source, mapper.Shape);

        if (mapper.Reader is { } reader)
        {
            source.Separate();
            source.Open($"protected override {mapper.Type} ReadMembers(ref {Services}.JsonInput json, {Services}.JsonMembers members)");
            new ReaderEmitter(source, reader).Write();
            source.Close();
        }

        if (mapper.Writer is { } writer)
        {
            source.Separate();
            source.Open($"protected override void WriteMembers({Services}.JsonOutput json, {Services}.JsonMemberName[] members, {mapper.Type} value)");
            WriteWriter(source, writer);
            source.Close();
        }

        foreach (var accessor in (mapper.Reader?.Accessors ?? EquatableArray<AccessorModel>.Empty).Concat(mapper.Writer?.Accessors ?? EquatableArray<AccessorModel>.Empty))
        {
            WriteAccessor(source, accessor);
        }

        source.Close();
        return source.ToString();
    }

    private static SourceWriter Start()
    {
        var source = GeneratedFiles.Start("enable annotations");
        source.Line($"namespace {MapperModel.Namespace};");
        source.Separate();
        return source;
    }

    private static string Initializer(params string?[] properties) => Arguments(properties) is { Length: > 0 } list ? $" {{ {list} }}" : "";

    private static void WriteShape(SourceWriter source, ObjectShapeModel shape)
    {
        var members = shape.Members.Select(member => $"\nnew {Services}.JsonMember({Arguments(member.Name.ToLiteral(), member.JsonName?.ToLiteral())})" + Initializer(
            member.Ignore is null ? null : $"Ignore = global::{JsonNames.Serialization}.JsonIgnoreCondition.{member.Ignore}",
            member.IsReadOnly ? "IsReadOnly = true" : null));

        var traits = Initializer(shape.HasExtensions ? "HasExtensions = true" : null, shape.NeedsWebNames ? "NeedsWebNames = true" : null);
        var expectations = shape.Expectations.Select(expected => $"\n.Expect(typeof({expected.Type}), parts: {Number(expected.Parts)})");

        source.Separate();
        source.Lines($"protected override {Services}.JsonObjectShape Describe() => new {Services}.JsonObjectShape({string.Join(",", members)}){traits}{string.Concat(expectations)};");
    }

    private static void WriteWriter(SourceWriter source, ObjectWriterModel writer)
    {
        foreach (var (index, getter, value) in writer.Members)
        {
            source.Line($"json.Write({Arguments($"members[{Number(index)}]", getter, value.IsWrittenDirectly ? null : value.Mapper)});");
        }

        if (writer.Extensions is { } extensions)
        {
            source.Line($"json.WriteExtensions({extensions.Name.ToLiteral()}, {extensions.Getter}, {extensions.Values});");
        }
    }

    private static void WriteAccessor(SourceWriter source, AccessorModel accessor)
    {
        var isGeneric = accessor.Generics.Parameters.Length > 0;
        source.Separate();

        if (isGeneric)
        {
            source.Open(string.Join(" ", accessor.Generics.Constraints.Prepend($"private static class {accessor.Name}{accessor.Generics.Parameters}")));
        }

        source.Line($"[{Compiler}.UnsafeAccessor({Compiler}.UnsafeAccessorKind.{accessor.Target})]");
        source.Line($"{(isGeneric ? "public" : "private")} static extern {accessor.ReturnType} {(isGeneric ? "Invoke" : accessor.Name)}({accessor.Parameters});");

        if (isGeneric)
        {
            source.Close();
        }
    }
}
