using MeraGen.Framing;
using MeraGen.Samples;

namespace MeraGen.Packets;

/// <summary>
/// A packet, with what its frames showed of the link, and with the frames since the packet before that were in none.
/// </summary>
internal readonly struct Arrival(Packet? packet, Quality quality, int damaged, int fillers)
{
    /// <summary>It holds until the next frame, and is null for what is left at the end of a signal.</summary>
    public Packet? Packet => packet;

    public Quality Quality => quality;

    public int Damaged => damaged;

    /// <summary>Frames of zeros, which fill the last block of a message.</summary>
    public int Fillers => fillers;
}

/// <summary>
/// Finds the packets in a run of decoded frames. Each frame could end one, so it finds its step again after a frame
/// goes missing.
/// </summary>
internal sealed class PacketFinder(PacketFormat format)
{
    private readonly byte[] messages = new byte[format.Frames * format.FrameBytes];

    /// <summary>The same, with each frame's rival where it has one.</summary>
    private readonly byte[] rivals = new byte[format.Frames * format.FrameBytes];
    private readonly Quality[] qualities = new Quality[format.Frames];
    private readonly Packet packet = new(format);
    private Quality ofFillers;
    private int held;
    private int damaged;
    private int fillers;

    /// <summary>Takes the next frame of a batch, and says whether it ends a packet.</summary>
    public bool Add(FrameReader frames, int index, out Arrival arrival)
    {
        arrival = default;
        if (!frames.IsValid(index))
        {
            Drop(held);
            CountDamaged();
            return false;
        }

        frames.MessageOf(index).CopyTo(messages.AsSpan(held * format.FrameBytes));
        ReadOnlySpan<byte> rival = frames.RivalOf(index);
        (rival.IsEmpty ? frames.MessageOf(index) : rival).CopyTo(rivals.AsSpan(held * format.FrameBytes));
        qualities[held++] = frames.QualityOf(index);
        if (held < format.Frames)
        {
            return false;
        }

        if (!MakePacket(messages) && (rivals.AsSpan().SequenceEqual(messages) || !MakePacket(rivals)))
        {
            Drop(1);
            return false;
        }

        arrival = Take(packet);
        return true;
    }

    /// <summary>Gives up the frames since the last packet, and starts afresh.</summary>
    public Arrival TakeRest()
    {
        Drop(held);
        return Take(null);
    }

    /// <summary>Returns whether it is sound.</summary>
    private bool MakePacket(byte[] frames)
    {
        for (int frame = 0; frame < held; frame++)
        {
            PackedBits.Copy(frames, 8 * frame * format.FrameBytes, packet.Bytes, frame * format.K, format.K);
        }

        return format.IsSound(packet.Bytes);
    }

    private bool IsFiller(byte[] frames, int frame) =>
        frames.Skip(frame * format.FrameBytes).Take(format.FrameBytes).All(value => value == 0);

    private Arrival Take(Packet? sound)
    {
        Quality quality = ofFillers;
        for (int frame = 0; frame < held; frame++)
        {
            quality += qualities[frame];
        }

        Arrival arrival = new(sound, quality, damaged, fillers);
        held = 0;
        damaged = 0;
        fillers = 0;
        ofFillers = default;
        return arrival;
    }

    private void Drop(int count)
    {
        for (int frame = 0; frame < count; frame++)
        {
            if (!IsFiller(messages, frame) && !IsFiller(rivals, frame))
            {
                CountDamaged();
            }
            else
            {
                fillers = fillers + 1;
                ofFillers = ofFillers + qualities[frame];
            }
        }

        held -= count;
        Array.Copy(messages, count * format.FrameBytes, messages, 0, held * format.FrameBytes);
        Array.Copy(rivals, count * format.FrameBytes, rivals, 0, held * format.FrameBytes);
        Array.Copy(qualities, count, qualities, 0, held);
    }

    private void CountDamaged() => damaged += damaged < int.MaxValue ? 1 : 0;
}
