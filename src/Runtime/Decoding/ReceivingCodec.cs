using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;
using MeraGen.Decoding.SC;
using MeraGen.Lanes;

namespace MeraGen.Decoding;

/// <summary>Adds to a generated codec with a CRC what only a receiver calls.</summary>
internal sealed unsafe class ReceivingCodec<TProgram> : GeneratedCheckedCodec<TProgram>, IReceivingCodec
    where TProgram : struct, ICodeProgram
{
    public static readonly ReceivingCodec<TProgram> CheckedInstance = new();

    public void Receive(ReadOnlySpan<sbyte> llrs, Span<byte> messages, Span<bool> valid, Reception reception)
    {
        using BorrowedWorkspace borrowed = new(default, BatchWorkspaceBytes, pooled: true);
        Pinning<TProgram>.DecodeAll<Plain<sbyte>, sbyte>(llrs, messages, valid, borrowed.Bytes, reception);
    }

    public void Receive(ReadOnlySpan<float> llrs, Span<byte> messages, Span<bool> valid, Reception reception)
    {
        using BorrowedWorkspace borrowed = new(default, BatchWorkspaceBytes, pooled: true);
        Pinning<TProgram>.DecodeAll<Plain<float>, float>(llrs, messages, valid, borrowed.Bytes, reception);
    }

    public void Weigh(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<double> confidences,
        Span<byte> workspace
    )
    {
        confidences.Slice(0, llrs.Length / default(TProgram).N).Fill(double.NaN);
        Pinning<TProgram>.DecodeAll<Weighed, float>(llrs, messages, valid, workspace, default, confidences);
    }

    public void Scan(
        ReadOnlySpan<sbyte> samples,
        ReadOnlySpan<sbyte> negated,
        ReadOnlySpan<int> entries,
        Span<OffsetResult> results
    )
    {
        using BorrowedWorkspace borrowed = new(default, BatchWorkspaceBytes, pooled: true);
        fixed (sbyte* upright = samples)
        fixed (sbyte* inverted = negated)
        fixed (byte* memory = borrowed.Bytes)
        {
            Batch<TProgram, Plain<sbyte>> batch = new(upright, null, memory, BatchWorkspaceBytes);
            switch (Simd.GroupBytes)
            {
                case 64:
                    OffsetScanner<TProgram, B64>.Scan(batch, inverted, entries, results);
                    break;
                case 32:
                    OffsetScanner<TProgram, B32>.Scan(batch, inverted, entries, results);
                    break;
                case 16:
                    OffsetScanner<TProgram, B16>.Scan(batch, inverted, entries, results);
                    break;
                default:
                    // Bits are unpacked in rows of at least a 64-bit word.
                    OffsetScanner<TProgram, B8>.Scan(batch, inverted, entries, results);
                    break;
            }
        }
    }
}
