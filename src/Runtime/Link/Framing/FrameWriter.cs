using MeraGen.Samples;

namespace MeraGen.Framing;

/// <summary>Collects the messages of frames, encodes them in whole blocks, and gives the bytes of the signal.</summary>
internal sealed class FrameWriter(ICodec codec, BlockLayout layout, SampleFormat format)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] messages = new byte[layout.BatchBlocks * layout.Interleave * codec.Definition.MessageBytes];
    private readonly BlockPermuter permuter = new(layout);
    private readonly int messageBytes = codec.Definition.MessageBytes;
    private byte[] codewords = [];
    private byte[] blocks = [];
    private byte[] unpacked = [];
    private byte[] bits = [];
    private byte[] signal = [];
    private int frames;

    // Packed bits that do not fill a byte yet.
    private byte carried;
    private int carriedBits;

    /// <summary>The frames that still fit in the batch.</summary>
    public int Room => layout.BatchBlocks * layout.Interleave - frames;

    public bool IsFull => Room == 0;

    private int PendingBits => carriedBits + frames * code.N;

    /// <summary>The place for the next frames' messages.</summary>
    public Span<byte> Add(int count)
    {
        frames += count;
        return messages.AsSpan((frames - count) * messageBytes, count * messageBytes);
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

            Add(1).Clear();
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

        int blockCount = taken / layout.Interleave;
        byte[] packed = layout.IsPlain ? codewords : Scrambled(blockCount);
        packed = layout.BlockBits % 8 == 0 ? packed : Joined(packed, blockCount);
        carriedBits = isEnd ? 0 : count % format.SamplesPerUnit;
        carried = carriedBits == 0 ? (byte)0 : packed[count / 8];
        int length = (count - carriedBits + format.SamplesPerUnit - 1) / format.SamplesPerUnit * format.UnitBytes;
        if (format == SampleFormat.Of(SignalFormat.Bits))
        {
            return new(packed, 0, length);
        }

        Grow(ref signal, length);
        SampleWriter.Write(format, packed, signal.AsSpan(0, length));
        return new(signal, 0, length);
    }

    private static void Grow(ref byte[] buffer, int length) =>
        buffer = buffer.Length < length ? new byte[length] : buffer;

    /// <summary>The blocks as they are sent, but with each starting on a byte.</summary>
    private byte[] Scrambled(int count)
    {
        Grow(ref blocks, count * layout.BlockBytes);
        int bytesBefore = layout.Interleave * code.CodewordBytes;
        int done = 0;
        while (BlockPermuter.Suits(count - done))
        {
            int group = Math.Min(BlockPermuter.MostBlocks, count - done);
            permuter.Scramble(
                codewords.AsSpan(done * bytesBefore, group * bytesBefore),
                blocks.AsSpan(done * layout.BlockBytes)
            );
            done += group;
        }

        for (; done < count; done++)
        {
            Grow(ref unpacked, 8 * layout.BlockBytes);
            for (int frame = 0; frame < layout.Interleave; frame++)
            {
                Span<byte> codeword = codewords.AsSpan(done * bytesBefore + frame * code.CodewordBytes);
                Scrambler.Scatter(codeword, layout.EntriesOf(frame), unpacked);
            }

            Scrambler.Pack(unpacked, blocks.AsSpan(done * layout.BlockBytes, layout.BlockBytes));
        }

        return blocks;
    }

    /// <summary>Closes the gaps between blocks that end within a byte, after the bits that were carried.</summary>
    private byte[] Joined(byte[] apart, int count)
    {
        int last = (carriedBits + count * layout.BlockBits) / 8;
        Grow(ref bits, last + 1);
        bits[last] = 0;
        bits[0] = carried;
        for (int block = 0; block < count; block++)
        {
            ReadOnlySpan<byte> source = apart.AsSpan(block * layout.BlockBytes, layout.BlockBytes);
            PackedBits.Copy(source, 0, bits, carriedBits + block * layout.BlockBits, layout.BlockBits);
        }

        return bits;
    }
}
