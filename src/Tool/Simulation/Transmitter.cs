using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MeraGen.Decoding.Llrs;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Simulation;

/// <summary>Sends codewords through a channel, and gives the true LLRs that arrive.</summary>
internal sealed class Transmitter(Channel channel, int n)
{
    private const int Pair = 32;

    /// <summary>Strong LLRs under fading reach thousands of nats. Fitting them would erase the weak ones.</summary>
    private const float LeastStepsPerNat = 8;

    private static readonly uint[] PowersOfTwo = [.. Enumerable.Range(0, 16).Select(lane => 1u << lane)];

    private readonly Modem? modem = channel.IsBinary ? null : new(channel, n);
    private readonly float[] llrs = new float[(n + Pair - 1) / Pair * Pair];
    private readonly byte[] bits = new byte[(n + Pair - 1) / Pair * Pair / 8];
    private readonly float sigma = channel.Kind == ChannelKind.Awgn ? (float)channel.Sigma : 0;
    private readonly uint threshold = (uint)Math.Min(Math.Round(channel.Point * 4294967296.0), uint.MaxValue);

    /// <summary>The LLR of a bit that arrives undisturbed.</summary>
    private readonly float magnitude = (float)(
        channel.Kind switch
        {
            ChannelKind.Awgn => 2 / (channel.Sigma * channel.Sigma),
            ChannelKind.Bsc => Math.Log((1 - channel.Point) / channel.Point),
            _ => double.PositiveInfinity,
        }
    );

    /// <summary>The scale that takes the latest LLRs to bytes, clipping only the surest.</summary>
    public float ByteScale
    {
        get
        {
            if (modem is not null)
            {
                float largest = llrs.Max(MathF.Abs);
                return Math.Max(Outliers.ScaleTo(sbyte.MaxValue, largest), LeastStepsPerNat);
            }

            bool hasScale = float.IsFinite(magnitude) && magnitude > 0;
            return hasScale ? sbyte.MaxValue / (magnitude * (1 + 3 * sigma)) : 1;
        }
    }

    /// <summary>The LLRs, which hold until the next call. An empty codeword stands for all zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Send(ReadOnlySpan<byte> codeword, ref RandomLanes random)
    {
        codeword.CopyTo(bits);
        if (modem is not null)
        {
            modem.Send(bits.AsSpan(0, (n + 7) / 8), llrs.AsSpan(0, n), ref random);
            return llrs.AsSpan(0, n);
        }

        if (channel.Kind == ChannelKind.Awgn)
        {
            random.FillGaussian(llrs);
        }

        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(bits);
        Span<Vector512<float>> vectors = MemoryMarshal.Cast<float, Vector512<float>>(llrs.AsSpan());
        Vector512<uint> bitOfLane = Vector512.Create<uint>(PowersOfTwo);
        Vector512<float> one = Vector512.Create(-magnitude);
        Vector512<float> zero = Vector512.Create(magnitude);
        ChannelKind kind = channel.Kind;
        float noise = magnitude * sigma;
        for (int i = 0; i < vectors.Length; i++)
        {
            Vector512<uint> isOne = Vector512.Equals(Vector512.Create((uint)words[i]) & bitOfLane, bitOfLane);
            Vector512<float> clean = Vector512.ConditionalSelect(isOne.AsSingle(), one, zero);
            if (kind == ChannelKind.Awgn)
            {
                vectors[i] = clean + vectors[i] * noise;
                continue;
            }

            Vector512<uint> isHit = Vector512.LessThan(random.Next(), Vector512.Create(threshold));
            Vector512<float> flippedOrErased = kind == ChannelKind.Bsc ? -clean : default;
            vectors[i] = Vector512.ConditionalSelect(isHit.AsSingle(), flippedOrErased, clean);
        }

        return llrs.AsSpan(0, n);
    }
}
