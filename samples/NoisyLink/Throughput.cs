using System.Diagnostics;
using MeraGen;

namespace NoisyLink;

internal static class Throughput
{
    private const int Frames = 4096;

    /// <summary>
    /// Message bits that <c>TryDecodeBatch</c> delivers, in millions per second, apart from making the noise.
    /// </summary>
    public static double Of(ICheckedCodec codec, double ebN0)
    {
        CodeDefinition code = codec.Definition;
        byte[] messages = new byte[Frames * code.MessageBytes];
        byte[] codewords = new byte[Frames * code.CodewordBytes];
        new Random(1).NextBytes(messages);
        codec.EncodeBatch(messages, codewords);

        float[] symbols = new float[Frames * code.N];
        sbyte[] llrs = new sbyte[symbols.Length];
        Llr.FromHardBits(codewords, symbols);
        symbols = Array.ConvertAll(symbols, llr => MathF.CopySign(1, llr));
        new GaussianChannel(ebN0, (double)code.K / code.N).Receive(symbols, llrs);

        bool[] valid = new bool[Frames];
        codec.TryDecodeBatch(llrs, messages, valid);
        Stopwatch clock = Stopwatch.StartNew();
        long bits = 0;
        for (; clock.ElapsedMilliseconds < 200; bits += Frames * code.K)
        {
            codec.TryDecodeBatch(llrs, messages, valid);
        }

        return bits / clock.Elapsed.TotalMicroseconds;
    }
}
