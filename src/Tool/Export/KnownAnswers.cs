namespace MeraGen.Tool.Export;

/// <summary>The inputs that Templates/Common/known-answers.in draws for a self-test, and the hashes that it compares.</summary>
internal static class KnownAnswers
{
    public const uint Seed = 1;

    /// <summary>The wires that the search for a telling frame may decode, with each path counted.</summary>
    private const int MostWork = 1 << 17;

    public static byte[] Draw(uint state, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (byte)((state = state * 1664525 + 1013904223) >> 24))];

    public static string HashOf(byte[] bytes) =>
        CTemplate.Hex(bytes.Aggregate(0x811C9DC5, (hash, value) => (hash ^ value) * 0x01000193), 8) + "u";

    public static float[] AddNoise(byte[] bits, int count, int amplitude, uint seed) =>
        [
            .. Draw(seed, 2 * count)
                .Chunk(2)
                .Select((pair, i) => pair[0] / 4 - pair[1] / 4 + amplitude * (1 - 2 * PackedBits.Bit(bits, i))),
        ];

    /// <summary>The same codewords, as the C decodes them.</summary>
    public static CodeDefinition UnderMaxLog(CodeDefinition code, int listSize)
    {
        CodeOptions options = new()
        {
            N = code.N,
            K = code.K,
            Family = code.Family,
            Boundary = code.Boundary,
            Crc = code.Crc,
            Systematic = code.Systematic,
            ListSize = listSize,
        };
        return new(options, (code.Punctured, code.Frozen));
    }

    /// <summary>A clear frame, a hopeless one, and if the search finds it, one that only a list gets right.</summary>
    public static IEnumerable<(Noise Noise, Answer Answer)> FramesForList(
        CodeDefinition code,
        int paths,
        Func<CodeDefinition, Noise, Answer> decode,
        CancellationToken cancellation
    )
    {
        (CodeDefinition sc, CodeDefinition list) = (UnderMaxLog(code, 1), UnderMaxLog(code, paths));
        (Noise clear, Noise hopeless) = (new(64, Seed), new(4, Seed));
        Answer right = decode(list, clear);
        yield return (clear, right);
        cancellation.ThrowIfCancellationRequested();
        yield return (hopeless, decode(list, hopeless));

        // The amplitude falls while SC is right and rises while the list is wrong, so it settles between their limits.
        Noise noise = new(32, Seed);
        for (int tries = paths == 1 ? 0 : Math.Min(200, MostWork / code.Size / paths); tries > 0; tries--)
        {
            cancellation.ThrowIfCancellationRequested();
            int step = decode(sc, noise) == right ? -1 : 1;
            if (step > 0 && decode(list, noise) == right)
            {
                yield return (noise, right);
                yield break;
            }

            noise = new(Math.Clamp(noise.Amplitude + step, 1, clear.Amplitude), noise.Seed + 1);
        }
    }

    /// <summary>It prints as two arguments.</summary>
    public readonly record struct Noise(int Amplitude, uint Seed)
    {
        public override string ToString() => $"{Amplitude}, {Seed}";
    }

    /// <summary>A decoder's verdict and the hash of its output, which print as two arguments.</summary>
    public readonly record struct Answer(bool IsValid, string Hash)
    {
        public override string ToString() => $"{(IsValid ? "true" : "false")}, {Hash}";
    }
}
