using System.Runtime.InteropServices;

namespace MeraGen.Messages;

/// <summary>Collects a signal in batches, undoes its interleaving, and decodes its frames.</summary>
internal sealed class SignalReader(ICheckedCodec codec, Wire wire, SignalFormat format, PacketReader packets)
{
    private readonly CodeDefinition code = codec.Definition;
    private readonly byte[] signal = new byte[wire.BatchFrames * codec.Definition.N / 8 * Wire.BitsPerValue(format)];
    private readonly byte[] llrs = new byte[LlrBytes(wire.BatchFrames * codec.Definition.N, format)];
    private readonly byte[] messages = new byte[wire.BatchFrames * codec.Definition.MessageBytes];
    private readonly bool[] valid = new bool[wire.BatchFrames];
    private readonly byte[] frameOrder = new byte[wire.Interleave == 1 ? 0 : LlrBytes(wire.BatchFrames * codec.Definition.N, format)];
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

    private static int LlrBytes(int count, SignalFormat format) => count * (format == SignalFormat.Float32 ? sizeof(float) : sizeof(sbyte));

    private void Decode(int frames, int values)
    {
        Convert(values);
        _ = format == SignalFormat.Float32
            ? codec.TryDecodeBatch(Deinterleaved<float>(frames, values), messages, valid)
            : codec.TryDecodeBatch(Deinterleaved<sbyte>(frames, values), messages, valid);
        for (int frame = 0; frame < frames; frame++)
        {
            packets.Write(messages.AsSpan(frame * code.MessageBytes, code.MessageBytes), valid[frame]);
        }
    }

    /// <summary>Makes LLRs in the order of the wire.</summary>
    private void Convert(int values)
    {
        if (format == SignalFormat.Bits)
        {
            Span<ulong> eights = MemoryMarshal.Cast<byte, ulong>(llrs.AsSpan());
            for (int i = 0; i < values / 8; i++)
            {
                // Byte j gets bit j, and then becomes +1 or −1.
                const ulong Ones = 0x0101010101010101;
                ulong bits = ((wire.Translate(signal[i]) * Ones & 0x8040201008040201) + 0x7F * Ones) >> 7 & Ones;
                eights[i] = bits * 0xFE | Ones;
            }

            return;
        }

        signal.CopyTo(llrs, 0);
        Span<float> floats = MemoryMarshal.Cast<byte, float>(llrs.AsSpan());
        for (int i = 0; wire.Inverted && i < values; i++)
        {
            if (format == SignalFormat.Int8)
            {
                llrs[i] = (byte)Math.Min(-(sbyte)llrs[i], sbyte.MaxValue);
            }
            else
            {
                floats[i] = -floats[i];
            }
        }
    }

    private ReadOnlySpan<T> Deinterleaved<T>(int frames, int values)
        where T : struct
    {
        (int n, int step) = (code.N, wire.Interleave);
        Span<T> source = MemoryMarshal.Cast<byte, T>(llrs.AsSpan()), target = step == 1 ? source : MemoryMarshal.Cast<byte, T>(frameOrder.AsSpan());
        source.Slice(values).Clear();
        for (int frame = 0; step > 1 && frame < frames; frame++)
        {
            for (int i = 0, place = wire.Start(frame); i < n; i++, place += step)
            {
                target[frame * n + i] = source[place];
            }
        }

        return target.Slice(0, frames * n);
    }
}
