using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// The size of a decoder's workspace, which is the same on every processor. After alignment it holds a header, the slots of the
/// unrolled program, and then a batch's packed codewords or a list's history.
/// </summary>
internal readonly struct WorkspaceLayout(int size, int slots, int listSlots, int listSize, DecodingMetric metric)
{
    public const int WidestVector = 64;
    public const int HeaderBytes = 320;

    /// <summary>Short codes are read and written in whole vectors, past their end.</summary>
    private const int Margins = WidestVector + HeaderBytes + 2 * WidestVector;

    public int FrameBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int value = metric == DecodingMetric.Exact ? sizeof(double) : sizeof(float);
            int list = listSlots == 0 ? 0 : listSlots * listSize * value + size * (sizeof(int) + listSize);
            return Margins + Math.Max(slots * value, list);
        }
    }

    public int BatchBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(FrameBytes, slots == 0 ? 0 : Margins + (BatchSlots(size, slots) + 2 * PackedBytes(size)) * WidestVector);
    }

    /// <summary>Frames wait behind the channel's slots to be transposed, a vector apart so that they fall in different cache sets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BatchSlots(int size, int slots) => Math.Max(slots, 2 * (size + WidestVector));

    /// <summary>The bytes of the whole words that hold a codeword.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PackedBytes(int size) => Math.Max(size / 8, sizeof(ulong));
}
