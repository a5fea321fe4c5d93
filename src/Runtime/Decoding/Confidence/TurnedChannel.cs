using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// A frame's LLRs in 16 bits, each with its sign turned towards a result. Along that result, every decision is then a
/// known 0.
/// </summary>
internal readonly unsafe struct TurnedChannel<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>
    /// The steps of a cost for one bit, unless the result then costs more than <see cref="MostCost"/>.
    /// </summary>
    private const float FinestSteps = 64;

    private const float CoarsestSteps = 1e-6f;

    /// <summary>It leaves room for the paths that count, below the magnitude of a certain LLR.</summary>
    private const int MostCost = 30000;

    /// <summary>Writes a value for each wire at the start of the workspace.</summary>
    [MethodImpl(Jit.Hot)]
    public TurnedChannel(float* llrs, byte* message, long workspace)
    {
        byte* codeword = stackalloc byte[Payload<TProgram>.CodewordBytes + sizeof(ulong)];
        Payload<TProgram>.Encode(
            new(message, Payload<TProgram>.MessageBytes),
            new(codeword, Payload<TProgram>.CodewordBytes),
            1
        );
        Address = workspace;
        Steps = 2 * FinestSteps;
        do
        {
            Steps /= 2;
            Cost = Turn(llrs, codeword, Steps * PowerOfTwo.BitsPerNat, (short*)workspace + default(TProgram).Punctured);
        } while (IsContradicted && Steps > CoarsestSteps);
        ChannelValues.FillUnsent<TProgram, short>((short*)workspace, 1, short.MaxValue);
    }

    public long Address { get; }

    /// <summary>The steps of a cost for one bit.</summary>
    public float Steps { get; }

    /// <summary>The cost of the result.</summary>
    public int Cost { get; }

    /// <summary>Whether the result goes against an LLR that is certain.</summary>
    public bool IsContradicted => Cost > MostCost;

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
