using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.SC;

/// <summary>
/// The cost of SC's result in each lane of a scan: the magnitudes of the samples that disagree with its codeword, as a
/// share of all the magnitudes.
/// </summary>
internal static unsafe class OffsetCosts<TProgram, TSlot>
    where TProgram : struct, ICodeProgram
    where TSlot : unmanaged
{
    /// <summary>So many bytes add up within 16 bits.</summary>
    private const int WiresPerSum = 512;

    private static bool UsesVectors
    {
        [MethodImpl(Jit.Inline)]
        get => Vector.IsHardwareAccelerated && sizeof(TSlot) >= Vector<byte>.Count;
    }

    /// <summary>
    /// Takes SC's codewords, packed within their lanes, and the samples as <see cref="OffsetScanner{TProgram, TSlot}"/>
    /// does.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Measure(TSlot* bits, sbyte* samples, ReadOnlySpan<int> entries, Span<float> costs)
    {
        Span<int> wrong = stackalloc int[sizeof(TSlot)];
        Span<int> all = stackalloc int[sizeof(TSlot)];
        wrong.Clear();
        all.Clear();
        for (int start = 0; start < entries.Length; start += WiresPerSum)
        {
            int wire = default(TProgram).Punctured + start;
            ReadOnlySpan<int> part = entries.Slice(start, Math.Min(WiresPerSum, entries.Length - start));
            if (UsesVectors)
            {
                SumInVectors(bits, wire, samples, part, wrong, all);
            }
            else
            {
                SumOneByOne(bits, wire, samples, part, wrong, all);
            }
        }

        for (int lane = 0; lane < costs.Length; lane++)
        {
            costs[lane] = (float)wrong[lane] / Math.Max(1, all[lane]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SumInVectors(
        TSlot* bits,
        int wire,
        sbyte* samples,
        ReadOnlySpan<int> entries,
        Span<int> wrong,
        Span<int> all
    )
    {
        int half = Vector<ushort>.Count;
        for (int lane = 0; lane < sizeof(TSlot); lane += Vector<byte>.Count)
        {
            Vector<ushort> wrongLow = default;
            Vector<ushort> wrongHigh = default;
            Vector<ushort> allLow = default;
            Vector<ushort> allHigh = default;
            for (int i = 0; i < entries.Length; i++)
            {
                Vector<sbyte> sample = Load(samples + (entries[i] & int.MaxValue) + lane);
                Vector<sbyte> flipped = new((sbyte)(entries[i] >> 31));
                Vector<sbyte> isZero = Vector.Equals(
                    (Load((byte*)(bits + (wire + i >> 3)) + lane) ^ flipped)
                        & new Vector<sbyte>((sbyte)(1 << (wire + i & 7))),
                    default
                );
                Vector<sbyte> disagrees = Vector.Equals(Vector.LessThan(sample, default), isZero);
                Vector<sbyte> magnitude = Vector.Abs(sample);
                Vector.Widen(
                    Vector.AsVectorByte(magnitude & disagrees),
                    out Vector<ushort> low,
                    out Vector<ushort> high
                );
                wrongLow += low;
                wrongHigh += high;
                Vector.Widen(Vector.AsVectorByte(magnitude), out low, out high);
                allLow += low;
                allHigh += high;
            }

            AddLanes(wrongLow, wrong.Slice(lane));
            AddLanes(wrongHigh, wrong.Slice(lane + half));
            AddLanes(allLow, all.Slice(lane));
            AddLanes(allHigh, all.Slice(lane + half));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SumOneByOne(
        TSlot* bits,
        int wire,
        sbyte* samples,
        ReadOnlySpan<int> entries,
        Span<int> wrong,
        Span<int> all
    )
    {
        for (int i = 0; i < entries.Length; i++)
        {
            for (int lane = 0; lane < sizeof(TSlot); lane++)
            {
                int sample = samples[(entries[i] & int.MaxValue) + lane];
                int bit = (((byte*)(bits + (wire + i >> 3)))[lane] >> (wire + i & 7) ^ entries[i] >> 31) & 1;
                wrong[lane] += Math.Max(0, (2 * bit - 1) * sample);
                all[lane] += Math.Abs(sample);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddLanes(Vector<ushort> values, Span<int> sums)
    {
        for (int lane = 0; lane < Vector<ushort>.Count; lane++)
        {
            sums[lane] += values[lane];
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector<sbyte> Load(void* address) => Unsafe.ReadUnaligned<Vector<sbyte>>(address);
}
