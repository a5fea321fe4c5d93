using MeraGen.CompilerServices;

namespace MeraGen.Decoding;

/// <summary>Builds a definition on first use, so that encoding and decoding never allocate one.</summary>
internal static class GeneratedDefinition<TProgram>
    where TProgram : struct, ICodeProgram
{
    public static readonly CodeDefinition Value = Create();

    private static CodeDefinition Create()
    {
        TProgram program = default;
        List<int> frozen = [];
        for (int position = 0; position < program.N; position++)
        {
            if (PackedBits.Get(program.FrozenBits, position))
            {
                frozen.Add(position);
            }
        }

        CodeOptions options = new()
        {
            N = program.N,
            K = program.K,
            Family = program.Family,
            Boundary = program.Boundary,
            Metric = program.Metric,
            Crc = program.Crc,
            ListSize = program.ListSize,
            Systematic = program.Systematic,
        };
        return new(options, (program.Punctured, frozen));
    }
}
