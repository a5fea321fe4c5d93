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
        for (long part = rows; part < rows + lanes.Slot; part += lanes.Stride)
        {
            TV collected = default;
            int filled = 0;
            long target = part;
            for (int index = 0; index < frozen.Length; index++)
            {
                int positions = index < program.N / 8 ? 0xFF : (1 << program.N % 8) - 1;
                int unfrozen = (~frozen[index] & positions) << program.Punctured % 8;
                long source = part + (program.Punctured / 8 + index) * lanes.Slot;
                while (unfrozen != 0)
                {
                    // A piece is a run within one row. Shifts span lanes, so it is masked before each.
                    int first = BitCount.TrailingZeros((uint)unfrozen);
                    int run = BitCount.TrailingZeros((uint)(~unfrozen >> first | 1 << 8 - first % 8));
                    TV row = lanes.Load(source + first / 8 * lanes.Slot);
                    TV piece = lanes.And(lanes.ShiftRight(row, first % 8), lanes.Splat((1 << run) - 1));
                    unfrozen &= -1 << first + run;
                    TV fits = lanes.And(piece, lanes.Splat(0xFF >> filled));
                    collected = lanes.Parity(collected, lanes.ShiftLeft(fits, filled));
                    if (filled + run >= 8)
                    {
                        lanes.Store(target, collected);
                        target += lanes.Slot;
                        collected = lanes.ShiftRight(lanes.Parity(piece, fits), 8 - filled);
                    }

                    filled = filled + run & 7;
                }
            }

            if (filled > 0)
            {
                lanes.Store(target, collected);
            }
        }
    }
}
