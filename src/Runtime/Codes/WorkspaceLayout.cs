using System.Runtime.CompilerServices;

namespace MeraGen;

/// <summary>
/// The size of a decoder's workspace, which is the same on every processor. After alignment it holds a header, the
/// slots of the unrolled program, and then a batch's packed codewords or a list's history.
/// </summary>
internal readonly struct WorkspaceLayout(
    int size,
    int slots,
    int listSlots,
    int listSize,
    DecodingMetric metric,
    bool listsShareVectors
)
{
    public const int WidestVector = 64;
    public const int HeaderBytes = 320;

    /// <summary>The most paths in a slot of a short list: 16-bit costs in the widest vector.</summary>
    public const int MostPaths = WidestVector / sizeof(ushort);

    /// <summary>For each path of a long list, what its costs and the moving of its lanes take.</summary>
    public const int LongListBytes = 160;

    /// <summary>For each wire, the 16-bit costs that weighing a result of SC takes.</summary>
    public const int WeighingBytes = 3 * sizeof(ushort);

    /// <summary>Short codes are read and written in whole vectors, past their end.</summary>
    private const int Margins = WidestVector + HeaderBytes + 2 * WidestVector;

    public int FrameBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int value = metric == DecodingMetric.Exact ? sizeof(double) : sizeof(float);
            int list = listSlots == 0 ? 0 : listSlots * listSize * value + HistoryBytes(listSize);
            return Margins + Math.Max(slots * value, list);
        }
    }

    /// <summary>
    /// More than <see cref="FrameBytes"/> only for the smallest decoders. Earlier releases compiled that size in, so it
    /// must go on serving their methods.
    /// </summary>
    public int ConfidenceBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Math.Max(FrameBytes, Margins + size * WeighingBytes);
    }

    public int BatchBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int onePath = slots == 0 ? 0 : (BatchSlots(size, slots) + 2 * PackedBytes(size)) * WidestVector;
            int lists = listsShareVectors ? BatchSlots(size, listSlots) * WidestVector + HistoryBytes(MostPaths) : 0;
            return Math.Max(FrameBytes, Margins + Math.Max(onePath, lists));
        }
    }

    /// <summary>The address of slot 0 in pinned memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long FirstSlot(long memory) => (memory + WidestVector - 1 & -WidestVector) + HeaderBytes;

    /// <summary>
    /// Frames wait behind the channel's slots to be transposed, a vector apart so that they fall in different cache
    /// sets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BatchSlots(int size, int slots) => Math.Max(slots, 2 * (size + WidestVector));

    /// <summary>The bytes of the whole words that hold a codeword.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PackedBytes(int size) => Math.Max(size / 8, sizeof(ulong));

    /// <summary>
    /// Each wire can be a fork, which notes two 16-bit numbers, and for each lane a byte, or two in a long list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HistoryBytes(int lanes) =>
        lanes <= MostPaths
            ? size * (2 * sizeof(ushort) + lanes)
            : size * (2 + lanes) * sizeof(ushort) + lanes * LongListBytes;
}
