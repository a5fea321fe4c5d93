using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Messages;

/// <summary>
/// Takes the bytes of a message, and gives its signal a batch at a time, so that a low rate needs no more memory than a
/// high one.
/// </summary>
internal sealed class MessageSender(Wire wire, SampleFormat format, uint identity, double repairPercent)
{
    private readonly PacketWriter packets = new(wire.Packets, identity, repairPercent);
    private readonly FrameWriter frames = new(wire.Codec, wire.Layout, format);
    private int framesOfFirst;
    private bool isFinished;

    public void Write(ReadOnlySpan<byte> bytes) => packets.Write(bytes);

    public void Finish()
    {
        packets.Finish();
        isFinished = true;
    }

    /// <summary>
    /// The next piece of the signal, which holds until the next call. Unless it is in a hurry, it waits for a full
    /// batch.
    /// </summary>
    public bool TryTake(bool hurry, out ArraySegment<byte> signal)
    {
        PacketFormat layout = wire.Packets;
        while (packets.Ready.Count > 0 && !frames.IsFull)
        {
            PacketFormat.CopyBits(packets.Ready.Peek().Bytes, framesOfFirst * layout.K, frames.Add(), 0, layout.K);
            if (++framesOfFirst == layout.Frames)
            {
                packets.Ready.Dequeue();
                framesOfFirst = 0;
            }
        }

        signal =
            frames.IsFull || hurry || isFinished ? frames.Take(isEnd: isFinished && packets.Ready.Count == 0) : default;
        return signal.Count > 0;
    }
}
