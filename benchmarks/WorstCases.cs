using System.Diagnostics;
using MeraGen.Tool.Codecs;

namespace MeraGen.Benchmarks;

/// <summary>The workspace of each list size, and the time of a frame that goes through all of its stages.</summary>
internal static class WorstCases
{
    public const string Group = "worst";

    private const int Frames = 40;

    public static IEnumerable<string> Run()
    {
        yield return "| N | List | Workspace, MB | Whole list of sbyte, ms | Of float, ms |";
        yield return "| --- | --- | --- | --- | --- |";
        foreach (int n in (int[])[128, 1024])
        {
            foreach (int listSize in (int[])[32, 64, 128, 256, 512, 1024])
            {
                CodeOptions options = new()
                {
                    N = n,
                    K = n == 128 ? 64 : 496,
                    Crc = CrcKind.Crc16,
                    ListSize = listSize,
                };
                yield return Row((ICheckedCodec)CodecCompiler.Compile(new CodeDefinition(options)));
            }
        }
    }

    private static string Row(ICheckedCodec codec)
    {
        int n = codec.Definition.N;

        // Random signs of nearly one size are no codeword, and have no fade, so bytes take the pruned list.
        float[] signs = Array.ConvertAll(Signals.Noise(Frames * n, 1), sample => Math.Sign(sample) + sample / 4);
        sbyte[] signBytes = new sbyte[signs.Length];
        Llr.Quantize(signs, signBytes, 32);
        byte[] message = new byte[codec.Definition.MessageBytes];
        return $"| {n} | {codec.Definition.ListSize} | {codec.WorkspaceBytes / 1e6:G2} "
            + $"| {Time(frame => codec.TryDecode(signBytes.AsSpan(frame * n, n), message)):G2} "
            + $"| {Time(frame => codec.TryDecode(signs.AsSpan(frame * n, n), message)):G2} |";
    }

    private static double Time(Action<int> decode)
    {
        double best = double.MaxValue;
        for (int round = 0; round < 4; round++)
        {
            long start = Stopwatch.GetTimestamp();
            for (int frame = 0; frame < Frames; frame++)
            {
                decode(frame);
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalMilliseconds / Frames);
        }

        return best;
    }
}
