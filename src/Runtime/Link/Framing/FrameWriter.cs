using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>Collects the messages of frames, encodes them in whole blocks, and gives the bytes of the signal.</summary>
internal sealed class FrameWriter(ICodec codec, BlockLayout layout, SampleFormat format)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] messages = new byte[layout.BatchBlocks * layout.Interleave * codec.Definition.MessageBytes];
    private byte[] codewords = [];
    private byte[] unpacked = [];
    private byte[] bits = [];
    private byte[] signal = [];
    private int frames;

    // Packed bits that do not fill a byte yet.
    private byte carried;
    private int carriedBits;

    public bool IsFull => frames == layout.BatchBlocks * layout.Interleave;

    private int PendingBits => carriedBits + frames * code.N;

    /// <summary>The place for the next frame's message, all zeros.</summary>
    public Span<byte> Add()
    {
        Span<byte> message = messages.AsSpan(frames++ * code.MessageBytes, code.MessageBytes);
        message.Clear();
        return message;
    }

    /// <summary>
    /// Fills the last block with frames of zeros. With <paramref name="endsOnByte"/>, it adds such blocks until the
    /// signal ends on a whole byte, so that another message can follow without a slip. Returns false if the batch
    /// filled up first.
    /// </summary>
    public bool TryPad(bool endsOnByte)
    {
        while (frames % layout.Interleave != 0 || (endsOnByte && PendingBits % format.SamplesPerUnit != 0))
        {
            if (IsFull)
            {
                return false;
            }

            Add();
        }

        return true;
    }

    /// <summary>The signal of the blocks that are complete. At the end, zeros fill the last byte.</summary>
    public ArraySegment<byte> Take(bool isEnd)
    {
        int taken = frames / layout.Interleave * layout.Interleave;
        int count = carriedBits + taken * code.N;
        Grow(ref codewords, taken * code.CodewordBytes);
        codec.EncodeBatch(messages.AsSpan(0, taken * code.MessageBytes), codewords);
        frames -= taken;
        Array.Copy(messages, taken * code.MessageBytes, messages, 0, frames * code.MessageBytes);

        byte[] packed = layout.IsPlain && code.N % 8 == 0 ? codewords : InWireOrder(taken, count);
        carriedBits = isEnd ? 0 : count % format.SamplesPerUnit;
        carried = carriedBits == 0 ? (byte)0 : packed[count / 8];
        int length = (count - carriedBits + format.SamplesPerUnit - 1) / format.SamplesPerUnit * format.UnitBytes;
        Grow(ref signal, length);
        SampleWriter.Write(format, packed, signal.AsSpan(0, length));
        return new(signal, 0, length);
    }

    private static void Grow(ref byte[] buffer, int length) =>
        buffer = buffer.Length < length ? new byte[length] : buffer;

    private byte[] InWireOrder(int taken, int count)
    {
        int bytes = count / 8 + 1;
        Grow(ref unpacked, 8 * bytes);
        Grow(ref bits, bytes);
        Array.Clear(unpacked, 0, carriedBits);
        Array.Clear(unpacked, count, 8 * bytes - count);
        for (int frame = 0; frame < taken; frame++)
        {
            int start = carriedBits + frame / layout.Interleave * layout.BlockBits;
            Scrambler.Scatter(
                codewords.AsSpan(frame * code.CodewordBytes),
                layout.EntriesOf(frame % layout.Interleave),
                unpacked.AsSpan(start)
            );
        }

        Scrambler.Pack(unpacked, bits.AsSpan(0, bytes));
        bits[0] |= carried;
        return bits;
    }
}
