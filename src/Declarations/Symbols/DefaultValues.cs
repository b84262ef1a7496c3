using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Plait.Declarations;

/// <summary>The default value of a parameter, as source text.</summary>
internal static class DefaultValues
{
    public static string Of(IParameterSymbol parameter)
    {
        var type = parameter.Type.WithoutNullable();

        return parameter.ExplicitDefaultValue switch
        {
            null when parameter.Type.NullableAnnotation == NullableAnnotation.Annotated => type is ITypeParameterSymbol ? "default" : "null",
            null => parameter.Type.IsValueType ? "default" : "default!",
            var value when type.TypeKind == TypeKind.Enum => EnumValue(type, value),
            float number => float.IsNaN(number) || float.IsInfinity(number) ? $"float.{Special(number)}" : $"{number.ToString("R", CultureInfo.InvariantCulture)}f",
            double number => double.IsNaN(number) || double.IsInfinity(number) ? $"double.{Special(number)}" : $"{number.ToString("R", CultureInfo.InvariantCulture)}d",
            decimal number => $"{number.ToString(CultureInfo.InvariantCulture)}m",
            var value => SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) ?? "default",
        };

        static string Special(double number) => double.IsNaN(number) ? "NaN" : number > 0 ? "PositiveInfinity" : "NegativeInfinity";
    }

    private static string EnumValue(ITypeSymbol type, object value) =>
        type.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => Equals(member.ConstantValue, value)) is { } named
            ? $"{type.ToSource()}.{named.ToIdentifier()}"
            : $"({type.ToSource()})({Convert.ToString(value, CultureInfo.InvariantCulture)})";
}
