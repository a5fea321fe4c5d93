using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Gives each lane the least or the greatest value among the paths of its frame, for all frames of a vector at once.
/// </summary>
internal readonly unsafe struct AcrossPaths<T, TL, TV>(int paths)
    where T : unmanaged
    where TL : struct, IArithmetic<TV>
    where TV : struct
{
    private readonly int inVector = Math.Min(paths, (int)default(TL).Stride / sizeof(T));

    [MethodImpl(Jit.Inline)]
    public TV Least(TV value)
    {
        for (int distance = 1; distance < inVector; distance *= 2)
        {
            value = default(TL).Either(value, default(TL).Exchange(value, distance * sizeof(T)));
        }

        return value;
    }

    [MethodImpl(Jit.Inline)]
    public TV Greatest(TV value)
    {
        for (int distance = 1; distance < inVector; distance *= 2)
        {
            value = default(TL).Max(value, default(TL).Exchange(value, distance * sizeof(T)));
        }

        return value;
    }
}
