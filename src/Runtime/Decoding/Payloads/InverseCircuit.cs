using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Payloads;

/// <summary>
/// Undoes the first <paramref name="layers"/> layers of the circuit on packed wires, but for the
/// <paramref name="kept"/> first. Row j holds word j of every frame, and a spare row follows the last. A word has
/// <paramref name="wordBits"/> bits, or the code's size if that is less.
/// </summary>
internal readonly unsafe struct InverseCircuit<TProgram, TRow>(long rows, int wordBits, int layers, int kept)
    : IVectorJob
    where TProgram : struct, ICodeProgram
    where TRow : unmanaged
{
    private static bool IsMera
    {
        [MethodImpl(Jit.Inline)]
        get => default(TProgram).Family == CodeFamily.Mera;
    }

    private static bool Wraps
    {
        [MethodImpl(Jit.Inline)]
        get => IsMera && default(TProgram).Boundary == BoundaryMode.Periodic;
    }

    /// <summary>Leaves what holds the message: the inputs, or the codeword of a systematic code.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Apply(long rows, int wordBits, int layers)
    {
        if (!default(TProgram).Systematic)
        {
            Undo(rows, wordBits, layers, kept: 0);
        }
    }

    /// <summary>Takes what <see cref="Apply"/> leaves on to the inputs.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Finish(long rows, int wordBits)
    {
        if (default(TProgram).Systematic)
        {
            Undo(rows, wordBits, default(TProgram).OutputLayers, kept: 0);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Undo(long rows, int wordBits, int layers, int kept)
    {
        InverseCircuit<TProgram, TRow> job = new(rows, wordBits, layers, kept);
        if (default(TProgram).Size / wordBits * sizeof(TRow) >= Simd.VectorBytes || sizeof(TRow) >= Simd.VectorBytes)
        {
            Widths<double, TRow>.RunWidest(job);
        }
        else
        {
            job.Run<ScalarLanes<double, TRow>, long>();
        }
    }

    /// <summary>Undoes the six layers within a word of 64 bits, which need no more than the word after it.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong UndoWord(ulong word, ulong next)
    {
        long first = (long)word;
        long second = (long)next;
        Layer(32);
        Layer(16);
        Layer(8);
        Layer(4);
        Layer(2);
        Layer(1);
        return (ulong)first;

        [MethodImpl(Jit.Inline)]
        void Layer(int stride)
        {
            long lower = BitCount.LowerHalves(stride);
            long top = -1L << 64 - stride;
            first = UndoLayer<ScalarLanes<double, ulong>, long>(first, second, lower, top, 64, stride);
            second = UndoLayer<ScalarLanes<double, ulong>, long>(second, 0, lower, top, 64, stride);
        }
    }

    [MethodImpl(Jit.Loop)]
    public void Run<TL, TV>()
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        int bits = Math.Min(wordBits, default(TProgram).Size);
        long length = default(TProgram).Size / bits * sizeof(TRow);
        for (long run = (1L << layers) / bits * sizeof(TRow) / 2; run >= sizeof(TRow); run /= 2)
        {
            if (run >= default(TL).Stride)
            {
                UndoAcrossWords<TL, TV>(length, run);
            }
            else
            {
                UndoAcrossWords<ScalarLanes<double, TRow>, long>(length, run);
            }
        }

        for (int stride = Math.Min(bits, 1 << layers) / 2; stride >= 1 << kept; stride /= 2)
        {
            *(TRow*)(rows + length) = Wraps ? *(TRow*)rows : default;
            UndoWithinWords<TL, TV>(length, bits, stride);
        }
    }

    /// <summary>
    /// The masks are of the lower half of each group, and of the bits whose gates reach into the next word.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static TV UndoLayer<TL, TV>(TV word, TV next, TV lower, TV top, int bits, int stride)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        TV x = lanes.Parity(word, lanes.And(lower, lanes.ShiftRight(word, stride)));
        if (!IsMera)
        {
            return x;
        }

        TV fromNext = lanes.ShiftLeft(lanes.Parity(next, lanes.ShiftRight(next, stride)), bits - stride);
        return lanes.SelectBits(
            lower,
            x,
            lanes.Parity(x, lanes.SelectBits(top, fromNext, lanes.ShiftRight(x, stride)))
        );
    }

    [MethodImpl(Jit.Loop)]
    private void UndoAcrossWords<TL, TV>(long length, long run)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        for (long start = rows; start < rows + run; start += lanes.Stride)
        {
            TV next = Wraps ? lanes.Parity(lanes.Load(start), lanes.Load(start + run)) : default;
            for (long lower = start + length - 2 * run; lower >= start; lower -= 2 * run)
            {
                TV upper = lanes.Load(lower + run);
                TV restored = lanes.Parity(lanes.Load(lower), upper);
                lanes.Store(lower, restored);
                if (IsMera)
                {
                    lanes.Store(lower + run, lanes.Parity(upper, next));
                    next = restored;
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private void UndoWithinWords<TL, TV>(long length, int bits, int stride)
        where TL : struct, IArithmetic<TV>
        where TV : struct
    {
        TL lanes = default;
        long eachWord = wordBits switch
        {
            8 => 0x0101010101010101,
            32 => 0x100000001,
            _ => 1,
        };
        TV lower = lanes.Splat(BitCount.LowerHalves(stride));
        TV top = lanes.Splat(((1L << stride) - 1 << bits - stride) * eachWord);
        for (long address = rows; address < rows + length; address += lanes.Stride)
        {
            TV next = IsMera ? lanes.Load(address + sizeof(TRow)) : default;
            lanes.Store(address, UndoLayer<TL, TV>(lanes.Load(address), next, lower, top, bits, stride));
        }
    }
}
