using System.ComponentModel;
using System.Runtime.CompilerServices;
using MeraGen.Decoding;
using MeraGen.Decoding.Llrs;
using MeraGen.Decoding.Payloads;

namespace MeraGen.CompilerServices;

/// <summary>
/// For generated code only. What each generated member calls: it checks sizes, and borrows a workspace if it
/// is given none. <c>TLlr</c> is <see cref="float"/> or <see cref="sbyte"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Engine
{
    /// <summary>The definition of a program's code.</summary>
    public static CodeDefinition Definition<TProgram>()
        where TProgram : struct, ICodeProgram => GeneratedDefinition<TProgram>.Value;

    /// <summary>A program as an object.</summary>
    public static ICodec Codec<TProgram>()
        where TProgram : struct, ICodeProgram => GeneratedCodec<TProgram>.Instance;

    /// <summary>A program with a CRC as an object.</summary>
    public static ICheckedCodec CheckedCodec<TProgram>()
        where TProgram : struct, ICodeProgram => ReceivingCodec<TProgram>.CheckedInstance;

    /// <summary>Encodes one frame.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Encode<TProgram>(ReadOnlySpan<byte> message, Span<byte> codeword)
        where TProgram : struct, ICodeProgram
    {
        BufferChecks.RequireExactly(message.Length, Payload<TProgram>.MessageBytes, nameof(message));
        BufferChecks.RequireAtLeast(codeword.Length, Payload<TProgram>.CodewordBytes, nameof(codeword));
        Payload<TProgram>.Encode(message, codeword, 1);
    }

    /// <summary>Encodes any number of frames.</summary>
    [MethodImpl(Jit.Hot)]
    public static void EncodeBatch<TProgram>(ReadOnlySpan<byte> messages, Span<byte> codewords)
        where TProgram : struct, ICodeProgram
    {
        int frames = BufferChecks.RequireFrames(messages.Length, Payload<TProgram>.MessageBytes, nameof(messages));
        BufferChecks.RequireAtLeast(
            codewords.Length,
            (long)frames * Payload<TProgram>.CodewordBytes,
            nameof(codewords)
        );
        if (frames > 1 && messages.Overlaps(codewords.Slice(0, frames * Payload<TProgram>.CodewordBytes)))
        {
            throw new ArgumentException(
                "The codewords overlap the messages, which they would overwrite before those are read.",
                nameof(codewords)
            );
        }

        Payload<TProgram>.Encode(messages, codewords, frames);
    }

    /// <summary>
    /// Decodes one frame, and says whether it passed its CRC. With <paramref name="pooled"/>, it borrows the workspace.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryDecode<TProgram, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> message,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        BufferChecks.RequireExactly(llrs.Length, default(TProgram).N, nameof(llrs));
        BufferChecks.RequireAtLeast(message.Length, Payload<TProgram>.MessageBytes, nameof(message));
        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.FrameBytes, pooled);
        return Pinning<TProgram>.DecodeOne<Plain<TLlr>, TLlr>(llrs, message, borrowed.Bytes, out _);
    }

    /// <summary>Like <see cref="TryDecode"/>, but throws if the CRC fails.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Decode<TProgram, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> message,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        if (!TryDecode<TProgram, TLlr>(llrs, message, workspace, pooled))
        {
            throw BufferChecks.FailedCheck(PassesInverted<TProgram, TLlr>(llrs));
        }
    }

    /// <summary>Like <see cref="TryDecode"/>, for packed hard decisions.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryDecodeHardBits<TProgram>(
        ReadOnlySpan<byte> codeword,
        Span<byte> message,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
    {
        BufferChecks.RequireExactly(codeword.Length, Payload<TProgram>.CodewordBytes, nameof(codeword));
        BufferChecks.RequireAtLeast(message.Length, Payload<TProgram>.MessageBytes, nameof(message));
        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.FrameBytes, pooled);
        return HardBitDecoder<TProgram>.Decode(codeword, message, borrowed.Bytes);
    }

    /// <summary>Like <see cref="TryDecodeHardBits"/>, but throws if the CRC fails.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DecodeHardBits<TProgram>(
        ReadOnlySpan<byte> codeword,
        Span<byte> message,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
    {
        if (!TryDecodeHardBits<TProgram>(codeword, message, workspace, pooled))
        {
            throw BufferChecks.FailedCheckOfBits(BitsPassInverted<TProgram>(codeword));
        }
    }

    /// <summary>Decodes any number of frames, and returns how many passed their CRC.</summary>
    [MethodImpl(Jit.Hot)]
    public static int TryDecodeBatch<TProgram, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        int frames = BufferChecks.RequireFrames(llrs.Length, default(TProgram).N, nameof(llrs));
        BufferChecks.RequireAtLeast(valid.Length, frames, nameof(valid));
        return DecodeFrames<TProgram, TLlr>(llrs, frames, messages, valid, workspace, pooled);
    }

    /// <summary>Like <see cref="TryDecodeBatch"/>, but throws, after all frames are written, if a CRC fails.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DecodeBatch<TProgram, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        Span<byte> messages,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        int frames = BufferChecks.RequireFrames(llrs.Length, default(TProgram).N, nameof(llrs));
        int passed = DecodeFrames<TProgram, TLlr>(llrs, frames, messages, default, workspace, pooled);
        if (passed < frames)
        {
            throw BufferChecks.FailedChecks(
                frames - passed,
                frames,
                passed == 0 && PassesInverted<TProgram, TLlr>(llrs.Slice(0, default(TProgram).N))
            );
        }
    }

    /// <summary>Decodes one frame of true LLRs, and returns the probability that its message is right.</summary>
    [MethodImpl(Jit.Hot)]
    public static double DecodeWithConfidence<TProgram>(
        ReadOnlySpan<float> llrs,
        Span<byte> message,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
    {
        BufferChecks.RequireExactly(llrs.Length, default(TProgram).N, nameof(llrs));
        BufferChecks.RequireAtLeast(message.Length, Payload<TProgram>.MessageBytes, nameof(message));
        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.ConfidenceBytes, pooled);
        Pinning<TProgram>.DecodeOne<Weighed, float>(llrs, message, borrowed.Bytes, out double confidence);
        return confidence;
    }

    /// <summary>Like <see cref="DecodeWithConfidence"/>, for any number of frames.</summary>
    [MethodImpl(Jit.Hot)]
    public static void DecodeBatchWithConfidence<TProgram>(
        ReadOnlySpan<float> llrs,
        Span<byte> messages,
        Span<double> confidences,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
    {
        int frames = BufferChecks.RequireFrames(llrs.Length, default(TProgram).N, nameof(llrs));
        BufferChecks.RequireAtLeast(messages.Length, (long)frames * Payload<TProgram>.MessageBytes, nameof(messages));
        BufferChecks.RequireAtLeast(confidences.Length, frames, nameof(confidences));
        if (frames == 0)
        {
            return;
        }

        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.BatchBytes, pooled);
        confidences.Slice(0, frames).Fill(double.NaN);
        Pinning<TProgram>.DecodeAll<Weighed, float>(llrs, messages, default, borrowed.Bytes, default, confidences);
    }

    /// <summary>Only for an exception's message, so it may allocate.</summary>
    private static bool PassesInverted<TProgram, TLlr>(ReadOnlySpan<TLlr> llrs)
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        TLlr[] negated = llrs.ToArray();
        for (int i = 0; i < negated.Length; i++)
        {
            if (!default(Plain<TLlr>).IsBytes)
            {
                Unsafe.As<TLlr, float>(ref negated[i]) *= -1;
            }
            else
            {
                ref sbyte llr = ref Unsafe.As<TLlr, sbyte>(ref negated[i]);
                llr = (sbyte)Math.Min(-llr, sbyte.MaxValue);
            }
        }

        return BufferChecks.PassIsTelling(default(TProgram).Crc, default(TProgram).ListSize)
            && TryDecode<TProgram, TLlr>(negated, new byte[Payload<TProgram>.MessageBytes], default, pooled: true);
    }

    private static bool BitsPassInverted<TProgram>(ReadOnlySpan<byte> codeword)
        where TProgram : struct, ICodeProgram
    {
        byte[] inverted = Array.ConvertAll(codeword.ToArray(), bits => (byte)~bits);
        return BufferChecks.PassIsTelling(default(TProgram).Crc, default(TProgram).ListSize)
            && TryDecodeHardBits<TProgram>(inverted, inverted, default, pooled: true);
    }

    [MethodImpl(Jit.Hot)]
    private static int DecodeFrames<TProgram, TLlr>(
        ReadOnlySpan<TLlr> llrs,
        int frames,
        Span<byte> messages,
        Span<bool> valid,
        Span<byte> workspace,
        bool pooled
    )
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        BufferChecks.RequireAtLeast(messages.Length, (long)frames * Payload<TProgram>.MessageBytes, nameof(messages));
        if (frames == 0)
        {
            return 0;
        }

        using BorrowedWorkspace borrowed = new(workspace, Pinning<TProgram>.Layout.BatchBytes, pooled);
        return Pinning<TProgram>.DecodeAll<Plain<TLlr>, TLlr>(llrs, messages, valid, borrowed.Bytes);
    }
}
