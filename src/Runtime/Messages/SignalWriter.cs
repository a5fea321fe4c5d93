using System.Runtime.InteropServices;

namespace MeraGen.Messages;

/// <summary>Encodes frames in batches, interleaves their bits, and writes them in a signal format.</summary>
internal sealed class SignalWriter(ICodec codec, Wire wire, SignalFormat format, Stream output)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] messages = new byte[wire.BatchFrames * codec.Definition.MessageBytes];
    private readonly byte[] codewords = new byte[wire.BatchFrames * codec.Definition.CodewordBytes];
    private readonly byte[] signal = new byte[wire.BatchFrames * codec.Definition.N / 8 * Wire.BitsPerValue(format)];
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
        int length = (int)(((long)frames * code.N * Wire.BitsPerValue(format) + 7) / 8);
        codec.EncodeBatch(messages.AsSpan(0, frames * code.MessageBytes), codewords);
        Array.Clear(signal, 0, length);
        for (int frame = 0; frame < frames; frame++)
        {
            Place(codewords.AsSpan(frame * code.CodewordBytes, code.CodewordBytes), wire.Start(frame));
        }

        output.Write(signal, 0, length);
        frames = 0;
    }

    private void Place(ReadOnlySpan<byte> codeword, int place)
    {
        Span<float> floats = MemoryMarshal.Cast<byte, float>(signal.AsSpan());
        int invert = wire.Inverted ? 1 : 0;
        for (int i = 0; i < code.N; i++, place += wire.Interleave)
        {
            int bit = codeword[i >> 3] >> (i & 7) & 1 ^ invert;
            if (format == SignalFormat.Bits)
            {
                signal[place >> 3] |= (byte)(bit << wire.ShiftInByte(place));
            }
            else if (format == SignalFormat.Int8)
            {
                signal[place] = (byte)(sbyte.MaxValue * (1 - 2 * bit));
            }
            else
            {
                floats[place] = 1 - 2 * bit;
            }
        }
    }
}
