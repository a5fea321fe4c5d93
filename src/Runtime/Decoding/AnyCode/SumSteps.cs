using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// Sums the next input of both children. The slots are theirs, and then the parent's inputs 2j, 2j + 1 and 2j + 2, of
/// which the last is zero for polar.
/// </summary>
internal readonly unsafe struct ChildSums : IStep
{
    public const int Arguments = 4;

    [MethodImpl(Jit.Loop)]
    public void Run<TL, TV>(long w, int count, int shape, int* slots)
        where TL : struct, ILanes<TV>
        where TV : struct
    {
        TL lanes = default;
        long row = lanes.Row(count);
        long children = w + slots[0] * lanes.Slot;
        long first = w + slots[1] * lanes.Slot;
        long second = w + slots[2] * lanes.Slot;
        long third = w + slots[3] * lanes.Slot;
        for (long i = 0; i < row; i += lanes.Stride)
        {
            TV odd = lanes.Parity(lanes.Load(second + i), lanes.Load(third + i));
            lanes.StorePair(children + i, row, lanes.Parity(lanes.Load(first + i), odd), odd);
        }
    }
}

/// <summary>
/// Undoes MERA's taps. The slots are the parent's inputs 2j to 2j + 4, and then the even and the odd child's inputs
/// j, j + 1 and j + 2.
/// </summary>
internal readonly unsafe struct ParentInputs : IStep
{
    public const int Outputs = 5;
    public const int Arguments = Outputs + 6;

    [MethodImpl(Jit.Loop)]
    public void Run<TL, TV>(long w, int count, int shape, int* slots)
        where TL : struct, ILanes<TV>
        where TV : struct
    {
        TL lanes = default;
        long slot = lanes.Slot;
        int* children = slots + Outputs;
        for (long at = w, end = w + lanes.Row(count); at < end; at += lanes.Stride)
        {
            TV firstOdd = lanes.Load(at + children[1] * slot);
            TV secondOdd = lanes.Load(at + children[3] * slot);
            TV first = lanes.Parity(lanes.Load(at + children[0] * slot), firstOdd);
            TV second = lanes.Parity(lanes.Load(at + children[2] * slot), secondOdd);
            TV third = lanes.Parity(lanes.Load(at + children[4] * slot), lanes.Load(at + children[5] * slot));
            lanes.Store(at + slots[0] * slot, first);
            lanes.Store(at + slots[1] * slot, lanes.Parity(firstOdd, second));
            lanes.Store(at + slots[2] * slot, second);
            lanes.Store(at + slots[3] * slot, lanes.Parity(secondOdd, third));
            lanes.Store(at + slots[4] * slot, third);
        }
    }
}
