using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Tells whether a frame could have come from a channel without memory. Bursts, fades and the bit levels of a
/// modulation change which positions are critical. They all make magnitudes more alike at one of the circuit's strides
/// than at another.
/// </summary>
internal static unsafe class MemorylessCheck
{
    /// <summary>Times 1/√N, how much the strides may differ. Frames of Gaussian noise seldom differ by more.</summary>
    private const double Tolerance = 3.5;

    /// <summary>Means are compared as integers, in 65536ths.</summary>
    private const double Precision = 1 << 16;

    [MethodImpl(Jit.Hot)]
    public static bool Passes(sbyte* llrs, int n)
    {
        bool passes;
        if (n >= 2 * Simd.VectorBytes)
        {
            Widths<byte, byte>.RunWidest(new Checking(llrs, n, &passes));
        }
        else
        {
            new Checking(llrs, n, &passes).Run<ScalarLanes<byte, byte>, long>();
        }

        return passes;
    }

    private readonly struct Checking(sbyte* llrs, int n, bool* passes) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        public void Run<TL, TV>()
            where TL : struct, IArithmetic<TV>
            where TV : struct
        {
            // The minimum and maximum of vectors take no branch.
            Vector<int> least = new(int.MaxValue);
            Vector<int> greatest = default;
            for (int stride = 1; 2 * stride <= n; stride *= 2)
            {
                uint sum = Loops<byte>.SumWith<MagnitudeGaps, TL, TV>(new(llrs, llrs + stride), n - stride);
                Vector<int> mean = new((int)(Precision * (int)sum / (n - stride)));
                least = Vector.Min(least, mean);
                greatest = Vector.Max(greatest, mean);
            }

            *passes = (greatest[0] - least[0]) * Math.Sqrt(n) <= Tolerance * greatest[0];
        }
    }
}
