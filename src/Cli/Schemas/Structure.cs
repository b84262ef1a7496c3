using System.Security.Cryptography;
using System.Text;

namespace Plait.Cli;

/// <summary>Finds the inline schemas that a document repeats. Only those with one title are taken to mean one thing.</summary>
internal static class Structure
{
    /// <summary>Returns null for a schema that is a type of its own.</summary>
    public static string? OfTitled(Node schema, SchemaReader schemas)
    {
        if (schema.TextOf("title") is null || schemas.NameOf(schema) is not null)
        {
            return null;
        }

        var text = new StringBuilder(schema.File.Name);
        Write(schema, text);
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())));
    }

    private static void Write(Node node, StringBuilder text)
    {
        text.Append('(').Append(node.Kind).Append(node.Text.Length).Append(':').Append(node.Text);

        foreach (var inner in node.Members.Concat(node.Items).Where(inner => inner is not { Key: "description", Kind: NodeKind.String }))
        {
            text.Append(inner.Key.Length).Append(':').Append(inner.Key);
            Write(inner, text);
        }

        text.Append(')');
    }
}
