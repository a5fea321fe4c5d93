using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.CompilerServices;
using MeraGen.Decoding;
using MeraGen.Decoding.AnyCode;

namespace MeraGen.Datagrams;

/// <summary>Encodes and decodes bodies of any two lengths that have been checked. It is thread-safe.</summary>
internal sealed class BodyCodec(CrcKind crc, int listSize)
{
    public const int MostPayloadBytes = 1024;
    public const int MostBodyBytes = 16384;

    /// <summary>A code takes 20 kB at most, so any mix of lengths leaves about 1 MB here.</summary>
    private const int RecentCodes = 61;

    private const int PieceBytes = 32;

    /// <summary>A real body of so many bytes is all but never one bit repeated.</summary>
    private const int LeastVaried = 4;

    private readonly BodyCode?[] recent = new BodyCode?[RecentCodes];

    public int CrcBits { get; } = Crc.Of(crc).Bits;

    /// <summary>Enough for any body of up to so many bytes. A list is capped by its code's size, so a smaller one may need most.</summary>
    public int WorkspaceBytes(int bodyBytes)
    {
        int most = 0;
        for (int size = 8; size <= BodyCode.LongestMother && size / 2 < 8 * bodyBytes; size *= 2)
        {
            most = Math.Max(most, WorkspaceFor(size, Level.SlotsFor(new(CodeFamily.Mera), size)));
        }

        return most;
    }

    [MethodImpl(Jit.Hot)]
    public void Encode(ReadOnlySpan<byte> payload, Span<byte> body)
    {
        BodyCode code = Choose(payload.Length, body.Length);
        Span<byte> codeword = stackalloc byte[code.Code.N / 8];
        Engine.Encode<RuntimeProgram>(payload, codeword);
        BodyOrder order = new(code);
        foreach (ref byte sent in body)
        {
            int bits = order.NextWhitening();
            for (int bit = 0; bit < 8; bit++)
            {
                bits ^= PackedBits.Bit(codeword, order.NextWire()) << bit;
            }

            sent = (byte)bits;
        }
    }

    /// <summary>Writes the payload only if it passes its CRC. With an empty workspace, it borrows one.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryDecode(SoftBits received, int firstByte, int bodyBytes, Span<byte> payload, Span<byte> workspace)
    {
        BodyCode code = Choose(payload.Length, bodyBytes);
        int needed = WorkspaceFor(code.Code.Size, code.Code.Slots);
        using BorrowedWorkspace borrowed = new(workspace, needed, pooled: workspace.IsEmpty);
        Span<byte> room = Aligned(borrowed.Bytes);
        Span<float> wires = MemoryMarshal.Cast<byte, float>(room).Slice(0, code.Code.N);
        Span<byte> message = stackalloc byte[payload.Length];

        // A carrier gives the same frame every time, which could pass by chance every time.
        bool passes =
            (Collect(received, firstByte, code, wires) || bodyBytes < LeastVaried)
            && Engine.TryDecode<RuntimeProgram, float>(
                wires,
                message,
                room.Slice(sizeof(float) * wires.Length),
                pooled: false
            );
        if (passes)
        {
            message.CopyTo(payload);
        }

        return passes;
    }

    /// <summary>Adds up the LLRs of each wire, and returns whether any two of them differed.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Collect(SoftBits received, int firstByte, BodyCode code, Span<float> wires)
    {
        Span<float> piece = stackalloc float[8 * PieceBytes];
        BodyOrder order = new(code);
        wires.Clear();
        float first = 0;
        bool varies = false;
        for (int start = 0; start < code.BodyBytes; start += PieceBytes)
        {
            Span<float> llrs = piece.Slice(0, 8 * Math.Min(PieceBytes, code.BodyBytes - start));
            received.CopyTo(firstByte + start, llrs);
            first = start == 0 ? llrs[0] : first;
            for (int index = 0, whitening = 0; index < llrs.Length; index++, whitening >>= 1)
            {
                whitening = index % 8 == 0 ? order.NextWhitening() : whitening;
                float llr = llrs[index];
                varies |= !llr.Equals(first);
                wires[order.NextWire()] += float.IsNaN(llr) ? 0 : llr * (1 - 2 * (whitening & 1));
            }
        }

        return varies;
    }

    /// <summary>Some processors cannot read a float at an odd address. An array never moves by less than a word.</summary>
    private static unsafe Span<byte> Aligned(Span<byte> bytes)
    {
        fixed (byte* first = bytes)
        {
            return bytes.Slice((int)(-(long)first & sizeof(float) - 1));
        }
    }

    private int WorkspaceFor(int size, int slots)
    {
        int paths = Math.Min(listSize, CodeRules.LongestList(size));
        WorkspaceLayout layout = new(
            size,
            slots,
            paths > 1 ? slots : 0,
            paths,
            DecodingMetric.MaxLog,
            listsShareVectors: true
        );
        return sizeof(float) * (size + 1) + layout.FrameBytes;
    }

    /// <summary>Also sets the engine to the code. Codes never change, so threads may race to store one.</summary>
    private BodyCode Choose(int payloadBytes, int bodyBytes)
    {
        ref BodyCode? place = ref recent[(payloadBytes + 7 * bodyBytes) % RecentCodes];
        BodyCode? code = Volatile.Read(ref place);
        if (code is null || (code.PayloadBytes, code.BodyBytes) != (payloadBytes, bodyBytes))
        {
            code = new(payloadBytes, bodyBytes, crc, listSize);
            Volatile.Write(ref place, code);
        }

        RuntimeProgram.Choose(code.Code);
        return code;
    }
}
