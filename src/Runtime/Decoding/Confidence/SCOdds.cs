using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// The odds of the paths that SC dropped on the way to a result. The unrolled decoder skips their costs, but they
/// can all be found at once afterwards: with each LLR's sign turned towards the result, every decision is a known 0.
/// </summary>
internal static unsafe class SCOdds<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>A path whose odds are below 2 to minus this is left out.</summary>
    public const int NegligibleBits = 24;

    /// <summary>
    /// The steps of a cost for one bit, unless the result then costs more than <see cref="MostCost"/>.
    /// </summary>
    private const float FinestSteps = 64;

    /// <summary>It leaves room for the paths that count, below the magnitude of a certain LLR.</summary>
    private const int MostCost = 30000;

    /// <summary>The workspace gets the channel in 16 bits, and behind that the tables.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Against(float* llrs, byte* message, long workspace)
    {
        TProgram program = default;
        byte* codeword = stackalloc byte[Payload<TProgram>.CodewordBytes + sizeof(ulong)];
        Payload<TProgram>.Encode(
            new(message, Payload<TProgram>.MessageBytes),
            new(codeword, Payload<TProgram>.CodewordBytes),
            1
        );
        short* channel = (short*)workspace;
        for (float steps = FinestSteps; steps > 1e-6f; steps /= 2)
        {
            int cost = Turn(llrs, codeword, steps * PowerOfTwo.BitsPerNat, channel + program.Punctured);
            if (cost <= MostCost)
            {
                ChannelValues.FillUnsent<TProgram, short>(channel, 1, short.MaxValue);
                return program.Family == CodeFamily.Mera
                    ? AllPhases<TProgram, MeraButterfly>.Odds(workspace, cost, steps)
                    : AllPhases<TProgram, PolarButterfly>.Odds(workspace, cost, steps);
            }
        }

        // The result contradicts a certain LLR.
        return double.PositiveInfinity;
    }

    /// <summary>
    /// Rounds the LLRs to integers that are positive where they agree with the codeword, and returns the sum of the
    /// others' magnitudes.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int Turn(float* llrs, byte* codeword, float scale, short* channel)
    {
        int n = default(TProgram).N;
        int count = Vector<int>.Count;
        Span<int> singleBits = stackalloc int[]
        {
            1,
            2,
            4,
            8,
            16,
            32,
            64,
            128,
            256,
            512,
            1024,
            2048,
            4096,
            8192,
            16384,
            32768,
        };
        Vector<int> ofLanes = MemoryMarshal.Cast<int, Vector<int>>(singleBits)[0];
        Vector<int> costs = default;
        int i = 0;
        for (; i + 2 * count <= n; i += 2 * count)
        {
            int bits = Unsafe.ReadUnaligned<int>(codeword + i / 8);
            Vector<int> low = Turn(
                Unsafe.ReadUnaligned<Vector<float>>(llrs + i),
                ofLanes & new Vector<int>(bits),
                scale
            );
            Vector<int> high = Turn(
                Unsafe.ReadUnaligned<Vector<float>>(llrs + i + count),
                ofLanes & new Vector<int>(bits >> count),
                scale
            );
            costs -= Vector.Min(low, default) + Vector.Min(high, default);
            Unsafe.WriteUnaligned(channel + i, Vector.Narrow(low, high));
        }

        int cost = Vector.Dot(costs, Vector<int>.One);
        for (; i < n; i++)
        {
            channel[i] = (short)Turn(new(llrs[i]), new(codeword[i / 8] >> i % 8 & 1), scale)[0];
            cost -= Math.Min((int)channel[i], 0);
        }

        return cost;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<int> Turn(Vector<float> llrs, Vector<int> bits, float scale)
    {
        Vector<int> magnitudes = PowerOfTwo.Round(Magnitudes.AtMost(llrs * scale, short.MaxValue));
        Vector<int> agrees = Vector.LessThan(Vector.AsVectorInt32(llrs), default) ^ Vector.Equals(bits, default);
        return agrees - (magnitudes ^ agrees);
    }
}
