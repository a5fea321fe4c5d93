using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;
using MeraGen.Synchronization;

namespace MeraGen.Messages;

/// <summary>
/// Takes the bytes of a message, and gives its signal a batch at a time, so that a low rate needs no more memory than a
/// high one.
/// </summary>
internal sealed class MessageSender(Wire wire, SampleFormat format, uint name, double repairPercent)
{
    private readonly PacketWriter packets = new(wire.Packets, name, repairPercent);
    private readonly FrameWriter frames = new(wire.Codec, wire.Layout, format);

    /// <summary>The frames of the first ready packet that have been taken.</summary>
    private int framesOfFirst;
    private bool isFinished;
    private bool endsOnByte;

    /// <summary>The length of a message's signal in packed bits.</summary>
    public static long PackedBytesFor(long length, Wire wire, double repairPercent)
    {
        long frames = PacketWriter.PacketsFor(length, wire.Packets, repairPercent) * wire.Packets.Frames;
        long blocks = (frames + wire.Layout.Interleave - 1) / wire.Layout.Interleave;
        return (blocks * wire.Layout.BlockBits + 7) / 8;
    }

    public void Write(ReadOnlySpan<byte> bytes) => packets.Write(bytes);

    /// <param name="isFollowed">Whether the next message must start on a block of the same signal.</param>
    public void Finish(bool isFollowed = false)
    {
        packets.Finish();
        (isFinished, endsOnByte) = (true, isFollowed);
    }

    /// <summary>
    /// The next piece of the signal, which holds until the next call. Unless it is in a hurry, it waits for a full
    /// batch.
    /// </summary>
    public bool TryTake(bool hurry, out ArraySegment<byte> signal)
    {
        FillFrames();
        bool isEnd = isFinished && packets.Ready.Count == 0 && frames.TryPad(endsOnByte);
        signal = frames.IsFull || hurry || isFinished ? frames.Take(isEnd) : default;
        return signal.Count > 0;
    }

    private void FillFrames()
    {
        int k = wire.Packets.K;
        while (packets.Ready.Count > 0 && !frames.IsFull)
        {
            PacketFormat.CopyBits(packets.Ready.Peek().Bytes, framesOfFirst * k, frames.Add(), 0, k);
            if (++framesOfFirst == wire.Packets.Frames)
            {
                packets.Ready.Dequeue();
                framesOfFirst = 0;
            }
        }
    }
}
