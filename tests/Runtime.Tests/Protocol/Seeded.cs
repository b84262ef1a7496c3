using CsCheck;

namespace Plait.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases in every run. CsCheck's own runner seeds only its first.</summary>
    public static void Check<T>(Gen<T> cases, Action<T> property, int count = 500)
    {
        var random = new PCG(stream: 1, seed: 20_261_220);

        for (var i = 0; i < count; i++)
        {
            var seed = random.ToString();
            var value = cases.Generate(random, min: null, out _);

            try
            {
                property(value);
            }
            catch (Exception)
            {
                // Fails again, and shrinks the case.
                cases.Sample(property, seed: seed, threads: 1);
                throw;
            }
        }
    }
}
