using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Payloads;

/// <summary>Checks that the inputs of the circuit are 0 at every frozen position.</summary>
internal static unsafe class FrozenInputs<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>For one frame. It overwrites the words, which a spare one must follow.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool AreZero(ulong* inputs)
    {
        TProgram program = default;
        if (program.Punctured != 0)
        {
            Payload<TProgram>.DropPunctured(new(inputs, Payload<TProgram>.CodewordWords + 1));
        }

        ReadOnlySpan<byte> frozen = program.FrozenBits;
        ulong ones = 0;
        int index = 0;
        for (; index + sizeof(ulong) <= frozen.Length; index += sizeof(ulong))
        {
            ones |= inputs[index / sizeof(ulong)] & BinaryPrimitives.ReadUInt64LittleEndian(frozen.Slice(index));
        }

        for (; index < frozen.Length; index++)
        {
            ones |= (uint)(((byte*)inputs)[index] & frozen[index]);
        }

        return ones == 0;
    }

    /// <summary>Returns a bit for each frame that has a 1 there. Row j holds byte j of every frame.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong FramesWithOnes<TSlot>(long rows)
        where TSlot : unmanaged
    {
        TSlot ones;
        Widths<byte, TSlot>.LoopOnLevel(new Collecting(rows, (long)&ones), 1);
        ulong frames = 0;
        for (int lane = 0; lane < sizeof(TSlot); lane++)
        {
            frames |= (((byte*)&ones)[lane] == 0 ? 0 : 1UL) << lane;
        }

        return frames;
    }

    private readonly struct Collecting(long rows, long result) : IVectorJob
    {
        [MethodImpl(Jit.Loop)]
        void IVectorJob.Run<TL, TV>()
        {
            TL lanes = default;
            TProgram program = default;
            ReadOnlySpan<byte> frozen = program.FrozenBits;
            for (long part = 0; part < lanes.Slot; part += lanes.Stride)
            {
                TV ones = default;
                long row = rows + part + program.Punctured / 8 * lanes.Slot;
                for (int index = 0; index < frozen.Length; index++, row += lanes.Slot)
                {
                    int mask = frozen[index] << program.Punctured % 8;
                    ones = lanes.Max(ones, lanes.And(lanes.Load(row), lanes.Splat(mask & 0xFF)));
                    if (program.Punctured % 8 != 0)
                    {
                        ones = lanes.Max(ones, lanes.And(lanes.Load(row + lanes.Slot), lanes.Splat(mask >> 8)));
                    }
                }

                lanes.Store(result + part, ones);
            }
        }
    }
}
