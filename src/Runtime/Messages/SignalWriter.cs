using System.Runtime.InteropServices;

namespace MeraGen.Messages;

/// <summary>Encodes frames in batches, interleaves their bits, and writes them in a signal format.</summary>
internal sealed class SignalWriter(ICodec codec, Wire wire, SignalFormat format, Stream output)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] messages = new byte[wire.BatchFrames * codec.Definition.MessageBytes];
    private readonly byte[] codewords = new byte[wire.BatchFrames * codec.Definition.CodewordBytes];
    private readonly byte[] signal = new byte[wire.BatchFrames * codec.Definition.N / 8 * Wire.BitsPerValue(format)];
    private readonly byte[] bits = new byte[wire.BatchFrames * codec.Definition.N / 8];
    private int frames;

    public void Write(ReadOnlySpan<byte> message)
    {
        message.CopyTo(messages.AsSpan(frames * code.MessageBytes));
        if (++frames == wire.BatchFrames)
        {
            Flush();
        }
    }

    /// <summary>Fills the last block with frames of zeros, which are no packet.</summary>
    public void Finish()
    {
        byte[] zeros = new byte[code.MessageBytes];
        while (frames % wire.Interleave != 0)
        {
            Write(zeros);
        }

        Flush();
        output.Flush();
    }

    private void Flush()
    {
        int count = frames * code.N;
        codec.EncodeBatch(messages.AsSpan(0, frames * code.MessageBytes), codewords);
        Convert(wire.Interleave == 1 && code.N % 8 == 0 ? codewords : Interleaved(), count);
        output.Write(signal, 0, (int)(((long)count * Wire.BitsPerValue(format) + 7) / 8));
        frames = 0;
    }

    private byte[] Interleaved()
    {
        Array.Clear(bits, 0, bits.Length);
        (int n, int step) = (code.N, wire.Interleave);
        for (int frame = 0; frame < frames; frame++)
        {
            ReadOnlySpan<byte> codeword = codewords.AsSpan(frame * code.CodewordBytes);
            for (int i = 0, place = wire.Start(frame); i < n; i++, place += step)
            {
                bits[place >> 3] |= (byte)(PackedBits.Bit(codeword, i) << (place & 7));
            }
        }

        return bits;
    }

    private void Convert(byte[] packed, int count)
    {
        if (format == SignalFormat.Bits)
        {
            for (int i = 0; i < (count + 7) / 8; i++)
            {
                signal[i] = wire.Translate(packed[i]);
            }

            return;
        }

        Span<float> floats = MemoryMarshal.Cast<byte, float>(signal.AsSpan());
        for (int i = 0, sign = wire.Inverted ? -1 : 1; i < count; i++)
        {
            int symbol = sign * (1 - 2 * PackedBits.Bit(packed, i));
            if (format == SignalFormat.Int8)
            {
                signal[i] = (byte)(sbyte.MaxValue * symbol);
            }
            else
            {
                floats[i] = symbol;
            }
        }
    }
}
