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
    /// Takes SC's decided bits, which it overwrites, and the samples as <see cref="OffsetScanner{TProgram, TSlot}"/>
    /// does.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Measure(TSlot* bits, sbyte* samples, ReadOnlySpan<int> entries, Span<float> costs)
    {
        FinishEncoding(bits);
        Span<int> wrong = stackalloc int[sizeof(TSlot)];
        Span<int> all = stackalloc int[sizeof(TSlot)];
        wrong.Clear();
        all.Clear();
        for (int start = 0; start < entries.Length; start += WiresPerSum)
        {
            TSlot* sent = bits + default(TProgram).Punctured + start;
            ReadOnlySpan<int> part = entries.Slice(start, Math.Min(WiresPerSum, entries.Length - start));
            if (UsesVectors)
            {
                SumInVectors(sent, samples, part, wrong, all);
            }
            else
            {
                SumOneByOne(sent, samples, part, wrong, all);
            }
        }

        for (int lane = 0; lane < costs.Length; lane++)
        {
            costs[lane] = (float)wrong[lane] / Math.Max(1, all[lane]);
        }
    }

    /// <summary>
    /// SC leaves its bits part of the way through the circuit. The other layers make them the codeword.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static void FinishEncoding(TSlot* wires)
    {
        TProgram program = default;
        Circuit circuit = new(program.Family, program.Boundary);
        for (int stride = 1 << program.OutputLayers; stride < program.Size; stride *= 2)
        {
            for (int upper = stride; circuit.IsMera && upper < program.Size; upper += 2 * stride)
            {
                if (upper + stride < program.Size || circuit.Wraps)
                {
                    Xor(wires + upper, wires + (upper + stride) % program.Size, stride);
                }
            }

            for (int lower = 0; lower < program.Size; lower += 2 * stride)
            {
                Xor(wires + lower, wires + lower + stride, stride);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Xor(TSlot* targets, TSlot* sources, int slots)
    {
        byte* target = (byte*)targets;
        byte* source = (byte*)sources;
        int step = UsesVectors ? Vector<byte>.Count : sizeof(ulong);
        for (int offset = 0; offset < slots * sizeof(TSlot); offset += step)
        {
            if (UsesVectors)
            {
                Unsafe.WriteUnaligned(target + offset, Load(target + offset) ^ Load(source + offset));
            }
            else
            {
                *(ulong*)(target + offset) ^= *(ulong*)(source + offset);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void SumInVectors(
        TSlot* sent,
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
                    (Load((byte*)(sent + i) + lane) ^ flipped) & Vector<sbyte>.One,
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
        TSlot* sent,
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
                int bit = (((byte*)(sent + i))[lane] ^ entries[i] >> 31) & 1;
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
