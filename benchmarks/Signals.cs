using System.Runtime.InteropServices;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Simulation;

namespace MeraGen.Benchmarks;

/// <summary>The code that messages are measured with, and what a receiver of it gets.</summary>
internal static class Signals
{
    public const int Piece = 1 << 20;

    public static readonly ICheckedCodec Code = (ICheckedCodec)
        CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 1024,
                    K = 496,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );

    public static byte[] Bytes(int length)
    {
        byte[] bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    public static float[] Noise(int count, int seed)
    {
        float[] noise = new float[count];
        new RandomLanes(seed).FillGaussian(noise);
        return noise;
    }

    public static sbyte[] Received(MessageCodec codec, byte[] message, double ebN0)
    {
        using MemoryStream sent = new();
        codec.Encode(new MemoryStream(message), sent, SignalFormat.Int8);
        sbyte[] signal = MemoryMarshal.Cast<byte, sbyte>(sent.GetBuffer().AsSpan(0, (int)sent.Length)).ToArray();
        float sigma = (float)Llr.NoiseSigma(ebN0, (double)Code.Definition.K / Code.Definition.N);
        for (int start = 0; start < signal.Length; start += Piece)
        {
            Span<sbyte> part = signal.AsSpan(start, Math.Min(Piece, signal.Length - start));
            float[] samples = Noise(Piece, start);
            for (int i = 0; i < part.Length; i++)
            {
                samples[i] = sigma * samples[i] + Math.Sign(part[i]);
            }

            Llr.Quantize(samples.AsSpan(0, part.Length), part, 32);
        }

        return signal;
    }
}
