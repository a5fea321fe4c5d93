using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Lanes;

namespace MeraGen.Decoding.SC;

/// <summary>The signs with which a frame passed its CRC.</summary>
[Flags]
internal enum Polarities : byte
{
    None = 0,
    Upright = 1,
    Inverted = 2,
    Both = Upright | Inverted,
}

/// <summary>
/// What SC made of the frame at one offset: the signs that passed, and the cost with the cheaper sign.
/// </summary>
internal readonly record struct OffsetResult(Polarities Passed, float Cost);

/// <summary>
/// Decodes a frame at every offset of a signal, with SC. Each lane takes the next offset, so a wire's slot is
/// just a run of samples, and nothing is transposed.
/// </summary>
internal static unsafe class OffsetScanner<TProgram, TSlot>
    where TProgram : struct, ICodeProgram
    where TSlot : unmanaged
{
    /// <summary>
    /// The last input adds to every output. Where that is not frozen, an inverted frame is a codeword too, and one pass
    /// tries both signs.
    /// </summary>
    private static bool HasAllOnes
    {
        [MethodImpl(Jit.Inline)]
        get =>
            default(TProgram).Punctured + default(TProgram).N == default(TProgram).Size
            && !PackedBits.Get(default(TProgram).FrozenBits, default(TProgram).N - 1);
    }

    /// <summary>
    /// Bit i of the frame at offset o is sample o + the low 31 bits of entry i, and is negated where the entry is
    /// negative. The samples come as they are and negated, scaled for bytes, and both reach a vector past the last that
    /// is needed.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Scan(
        Batch<TProgram, Plain<sbyte>> batch,
        sbyte* negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    )
    {
        sbyte* samples = (sbyte*)batch.Llrs;
        long workspace = batch.Workspace;
        batch.AssertRoom(FrameGroup<TProgram, Plain<sbyte>, byte, TSlot, Probabilities>.BytesUsed);
        results.Fill(new(Polarities.None, float.MaxValue));
        for (int offset = 0; offset < results.Length; offset += sizeof(TSlot))
        {
            Span<OffsetResult> group = results.Slice(offset, Math.Min(sizeof(TSlot), results.Length - offset));
            Try(samples + offset, negated + offset, Polarities.Upright, entries, group, workspace);
            if (!HasAllOnes)
            {
                Try(negated + offset, samples + offset, Polarities.Inverted, entries, group, workspace);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Load(sbyte* samples, sbyte* negated, ReadOnlySpan<int> entries, long workspace)
    {
        TSlot* wires = (TSlot*)workspace + default(TProgram).Punctured;
        long toNegated = negated - samples;
        for (int i = 0; i < entries.Length; i++)
        {
            wires[i] = Unsafe.ReadUnaligned<TSlot>(
                samples + (entries[i] & int.MaxValue) + (toNegated & entries[i] >> 31)
            );
        }

        ChannelValues.FillUnsent<TProgram, sbyte>((sbyte*)workspace, sizeof(TSlot), sbyte.MaxValue);
    }

    /// <summary>Decodes a group of offsets with one sign, and adds what it finds to their results.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Try(
        sbyte* samples,
        sbyte* negated,
        Polarities sign,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results,
        long workspace
    )
    {
        Load(samples, negated, entries, workspace);
        TSlot* bits = (TSlot*)workspace + SCLanes<TProgram, byte, TSlot, NoGuesses>.Run(workspace);
        long packed = FrameGroup<TProgram, Plain<sbyte>, byte, TSlot, Probabilities>.Pack((long)bits, workspace);
        FrameGroup<TProgram, Plain<sbyte>, byte, TSlot, Probabilities>.FinishEncoding(packed, workspace);
        long frames = FrameGroup<TProgram, Plain<sbyte>, byte, TSlot, Probabilities>.Unpack(packed);
        Span<float> costs = stackalloc float[results.Length];
        OffsetCosts<TProgram, TSlot>.Measure((TSlot*)workspace, samples, entries, costs);

        Span<byte> message = stackalloc byte[Payload<TProgram>.MessageBytes];
        for (int lane = 0; lane < results.Length; lane++)
        {
            long address = frames + lane * WorkspaceLayout.PackedBytes(default(TProgram).Size);
            Span<ulong> words = new((void*)address, Payload<TProgram>.CodewordWords);
            Polarities passed = results[lane].Passed;
            passed |= Payload<TProgram>.Extract(words, message) ? sign : Polarities.None;
            if (HasAllOnes)
            {
                Invert(words);
                passed |= Payload<TProgram>.Extract(words, message) ? Polarities.Inverted : Polarities.None;
            }

            results[lane] = new(passed, Math.Min(results[lane].Cost, costs[lane]));
        }
    }

    /// <summary>The words are the codeword of a systematic code, and otherwise the inputs.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Invert(Span<ulong> words)
    {
        if (!default(TProgram).Systematic)
        {
            words[words.Length - 1] ^= 1UL << (default(TProgram).Size - 1) % 64;
            return;
        }

        foreach (ref ulong word in words)
        {
            word = ~word;
        }
    }
}
