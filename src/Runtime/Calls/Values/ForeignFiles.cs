using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Plait.Calls;

/// <summary>
/// The files of ASP.NET Core, which the runtime does not reference. Generated code opens those that are declared as such,
/// and this finds the ones behind <c>object</c>.
/// </summary>
internal static class ForeignFiles
{
    private const string FormFile = "Microsoft.AspNetCore.Http.IFormFile";
    private const string BrowserFile = "Microsoft.AspNetCore.Components.Forms.IBrowserFile";

    private static readonly ConditionalWeakTable<Type, Type?> Contracts = [];

    public static bool IsContract(Type type) => type.FullName is FormFile or BrowserFile;

    public static bool Include(Type type) => FindContract(type) is not null;

    /// <summary>Gives a <see cref="FilePart"/> for such a file, and any other value as it is.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Guarded by CanReflect.")]
    public static object Adapt(object value)
    {
        if (!ValueKinds.CanReflect || FindContract(value.GetType()) is not { } contract)
        {
            return value;
        }

        var isFormFile = contract.FullName == FormFile;
        var length = (long)Call(isFormFile ? "get_Length" : "get_Size")!;
        var name = (string?)Call(isFormFile ? "get_FileName" : "get_Name");

        // A FormFile that was made without headers throws when it is asked for its type.
        var contentType = isFormFile && Call("get_Headers") is null ? null : (string?)Call("get_ContentType");
        object?[] limit = isFormFile ? [] : [length, CancellationToken.None];

        return FilePart.Of(new ReopenedBody(() => (Stream)Call("OpenReadStream", limit)!, length), name, contentType);

        object? Call(string method, object?[]? arguments = null) =>
            contract.GetMethod(method)!.Invoke(value, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null);
    }

    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Guarded by CanReflect.")]
    private static Type? FindContract(Type type) => Contracts.GetValue(type, static type => Array.Find(type.GetInterfaces(), IsContract));
}
