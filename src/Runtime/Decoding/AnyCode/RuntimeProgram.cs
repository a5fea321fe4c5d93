using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.AnyCode;

/// <summary>
/// Lets the engine run a code without a declaration. The engine knows a program by its type alone, so this one answers
/// for the code that its thread has last chosen. The engine calls no user code, so no other can be chosen meanwhile.
/// </summary>
internal readonly struct RuntimeProgram : ICriticalSetProgram
{
    [ThreadStatic]
    private static RuntimeCode? current;

    public int N => Code.N;

    public int K => Code.K;

    public int Size => Code.Size;

    public int Punctured => Code.Punctured;

    public CodeFamily Family => Code.Family;

    public BoundaryMode Boundary => Code.Boundary;

    public bool Systematic => Code.Systematic;

    public DecodingMetric Metric => Code.Metric;

    public CrcKind Crc => Code.Crc;

    public ReadOnlySpan<byte> CrcTable => Code.CrcTable;

    public ReadOnlySpan<byte> FrozenBits => Code.FrozenBits;

    public ReadOnlySpan<byte> CriticalBits => Code.CriticalBits;

    public int ListSize => Code.ListSize;

    public int Slots => Code.Slots;

    public int OutputLayers => Code.Layers;

    public int ListSlots => Code.ListSize > 1 ? Code.Slots : 0;

    private static RuntimeCode Code
    {
        [MethodImpl(Jit.Inline)]
        get => current!;
    }

    public static void Choose(RuntimeCode code) => current = code;

    public void Encode(ReadOnlySpan<ulong> payload, Span<ulong> x) => new WordEncoder(Code).Encode(payload, x);

    public void Extract(ReadOnlySpan<ulong> x, Span<ulong> payload) => new WordEncoder(Code).Extract(x, payload);

    int ICodeProgram.Decode<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long w) =>
        Run<OnePath<NoGuesses>, LevelLanes<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>>(
            w,
            default(TL1).Slot,
            Code.SC
        );

    int ICodeProgram.DecodeList<TPaths, TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long w) =>
        Run<TPaths, LevelLanes<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>>(
            w,
            default(TL1).Slot,
            default(TPaths).IsPruned ? Code.PrunedList : Code.FullList
        );

    /// <summary>Returns the slot of the decided wires. <see cref="Level.LayOut"/> places them and the row of zeros.</summary>
    [MethodImpl(Jit.Loop)]
    private static unsafe int Run<TPaths, TLanes>(long workspace, long slotBytes, Recording? recording)
        where TPaths : struct, IPathList
        where TLanes : struct, ILevelLanes
    {
        RuntimeCode code = Code;
        new Span<byte>((void*)(workspace + code.Size * slotBytes), (int)(code.Size / 2 * slotBytes)).Clear();
        if (recording is null)
        {
            Walk<TPaths, TLanes>.Run(workspace, code);
        }
        else
        {
            recording.Play<TPaths, TLanes>(workspace);
        }

        return 0;
    }
}
