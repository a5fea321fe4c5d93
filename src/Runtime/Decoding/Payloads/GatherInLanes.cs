using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Moves the bits at the unfrozen positions to the front, in place and for all frames at once. Row j holds byte j of
/// every frame. That needs no PEXT, which some processors lack or run slowly.
/// </summary>
internal readonly struct GatherInLanes<TProgram>(long rows) : IVectorJob
    where TProgram : struct, ICodeProgram
{
    [MethodImpl(Jit.Hot)]
    void IVectorJob.Run<TL, TV>()
    {
        TL lanes = default;
        TProgram program = default;
        ReadOnlySpan<byte> frozen = program.FrozenBits;
        int shift = program.Punctured % 8;
        for (long part = rows; part < rows + lanes.Slot; part += lanes.Stride)
        {
            TV collected = default;
            int filled = 0;
            int ahead = 0;
            long source = part + program.Punctured / 8 * lanes.Slot;
            long target = part;
            for (int index = 0; index < (shift + program.N + 7) / 8; index++, source += lanes.Slot)
            {
                int positions = index < program.N / 8 ? 0xFF : (1 << program.N % 8) - 1;
                ahead = ahead >> 8 | (index < frozen.Length ? (~frozen[index] & positions) << shift : 0);
                if ((byte)ahead == 0)
                {
                    continue;
                }

                TV row = lanes.Load(source);
                int count = 8;
                if ((byte)ahead != 0xFF)
                {
                    (row, count) = Compress<TL, TV>(row, (byte)ahead);
                }

                // Shifts span lanes, so a value is masked before each.
                TV fits = lanes.And(row, lanes.Splat(0xFF >> filled));
                collected = lanes.Parity(collected, lanes.ShiftLeft(fits, filled));
                if (filled + count >= 8)
                {
                    lanes.Store(target, collected);
                    target += lanes.Slot;
                    collected = lanes.ShiftRight(lanes.Parity(row, fits), 8 - filled);
                }

                filled = filled + count & 7;
            }

            if (filled > 0)
            {
                lanes.Store(target, collected);
            }
        }
    }

    /// <summary>Moves the bits of a mask to the bottom of each byte, a run at a time.</summary>
    [MethodImpl(Jit.Inline)]
    private static (TV Bits, int Count) Compress<TL, TV>(TV row, int mask)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TV bits = default;
        int count = 0;
        do
        {
            int first = BitCount.TrailingZeros((uint)mask);
            int rest = mask & mask + (1 << first);
            bits = lanes.Parity(bits, lanes.ShiftRight(lanes.And(row, lanes.Splat(mask ^ rest)), first - count));
            count += BitCount.TrailingZeros((uint)~(mask >> first));
            mask = rest;
        } while (mask != 0);
        return (bits, count);
    }
}
