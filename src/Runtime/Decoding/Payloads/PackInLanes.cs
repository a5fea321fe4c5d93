using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Packs the bits in each lane of a slot into values of <typeparamref name="T"/> in the same lane. It can work in
/// place.
/// </summary>
internal readonly unsafe struct PackInLanes<T>(long bits, int size, long packed) : IVectorJob
    where T : unmanaged
{
    [MethodImpl(Jit.Hot)]
    void IVectorJob.Run<TL, TV>()
    {
        TL lanes = default;
        int perValue = Math.Min(8 * sizeof(T), size);
        long end = bits + size * lanes.Slot;
        for (long from = bits, to = packed; from < end; from += perValue * lanes.Slot, to += lanes.Slot)
        {
            for (long part = 0; part < lanes.Slot; part += lanes.Stride)
            {
                // Each step makes room for two lower bits. No value overflows, so the shift may span lanes.
                TV value = default;
                for (long pair = from + part + (perValue - 2) * lanes.Slot; pair >= from; pair -= 2 * lanes.Slot)
                {
                    TV low = lanes.And(lanes.Load(pair), lanes.Splat(1));
                    TV high = lanes.And(lanes.Load(pair + lanes.Slot), lanes.Splat(2));
                    value = lanes.Parity(lanes.ShiftLeft(value, 2), lanes.Parity(low, high));
                }

                lanes.Store(to + part, value);
            }
        }
    }
}
