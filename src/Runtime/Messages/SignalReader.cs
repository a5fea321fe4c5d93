using System.Runtime.InteropServices;

namespace MeraGen.Messages;

/// <summary>Collects a signal in batches, undoes its interleaving, and decodes its frames.</summary>
internal sealed class SignalReader(ICheckedCodec codec, Wire wire, SignalFormat format, PacketReader packets)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] signal = new byte[wire.BatchFrames * codec.Definition.N / 8 * Wire.BitsPerValue(format)];
    private readonly byte[] llrs = new byte[wire.BatchFrames * codec.Definition.N * (format == SignalFormat.Float32 ? sizeof(float) : 1)];
    private readonly byte[] messages = new byte[wire.BatchFrames * codec.Definition.MessageBytes];
    private readonly bool[] valid = new bool[wire.BatchFrames];
    private int used;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(bytes.Length, signal.Length - used);
            bytes.Slice(0, count).CopyTo(signal.AsSpan(used));
            bytes = bytes.Slice(count);
            used += count;
            if (used == signal.Length)
            {
                Decode(wire.BatchFrames, wire.BatchFrames * code.N);
                used = 0;
            }
        }
    }

    /// <summary>A block that was cut short is decoded with its missing bits erased. Fewer than 8 bits are the padding of a last byte.</summary>
    public MessageReport Finish()
    {
        int values = (int)(8L * used / Wire.BitsPerValue(format));
        Decode((values + wire.BlockBits - 8) / wire.BlockBits * wire.Interleave, values);
        return packets.Finish();
    }

    private void Decode(int frames, int values)
    {
        Array.Clear(llrs, 0, llrs.Length);
        Span<float> floats = MemoryMarshal.Cast<byte, float>(llrs.AsSpan());
        Span<sbyte> bytes = MemoryMarshal.Cast<byte, sbyte>(llrs.AsSpan());
        for (int frame = 0; frame < frames; frame++)
        {
            if (format == SignalFormat.Float32)
            {
                Collect(floats.Slice(frame * code.N, code.N), wire.Start(frame), values);
            }
            else
            {
                Collect(bytes.Slice(frame * code.N, code.N), wire.Start(frame), values);
            }
        }

        _ = format == SignalFormat.Float32
            ? codec.TryDecodeBatch(floats.Slice(0, frames * code.N), messages, valid)
            : codec.TryDecodeBatch(bytes.Slice(0, frames * code.N), messages, valid);
        for (int frame = 0; frame < frames; frame++)
        {
            packets.Write(messages.AsSpan(frame * code.MessageBytes, code.MessageBytes), valid[frame]);
        }
    }

    private void Collect(Span<float> frame, int place, int end)
    {
        ReadOnlySpan<float> source = MemoryMarshal.Cast<byte, float>(signal.AsSpan());
        float sign = wire.Inverted ? -1 : 1;
        for (int i = 0; i < frame.Length && place < end; i++, place += wire.Interleave)
        {
            frame[i] = sign * source[place];
        }
    }

    private void Collect(Span<sbyte> frame, int place, int end)
    {
        int sign = wire.Inverted ? -1 : 1;
        for (int i = 0; i < frame.Length && place < end; i++, place += wire.Interleave)
        {
            int llr = format == SignalFormat.Int8 ? (sbyte)signal[place] : 1 - 2 * (signal[place >> 3] >> wire.ShiftInByte(place) & 1);
            frame[i] = (sbyte)Math.Min(sign * llr, sbyte.MaxValue);
        }
    }
}
