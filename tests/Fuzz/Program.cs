using Plait.Tests;
using SharpFuzz;

switch (args)
{
    case ["instrument", var assembly]:
        Fuzzer.Instrument(assembly, type => type.StartsWith("Plait.Protocol", StringComparison.Ordinal) || type.StartsWith("Plait.Buffers", StringComparison.Ordinal), Options.Value);
        break;

    case ["seed", var folder]:
        foreach (var (index, seed) in FuzzTarget.Seeds.Index())
        {
            File.WriteAllBytes(Path.Combine(folder, $"seed{index}"), seed);
        }

        break;

    default:
        Fuzzer.Run(input =>
        {
            using var bytes = new MemoryStream();
            input.CopyTo(bytes);
            FuzzTarget.Run(bytes.ToArray());
        });

        break;
}
