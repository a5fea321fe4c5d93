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
        bool isEnd = isFinished && packets.Ready.IsEmpty && frames.TryPad(endsOnByte);
        signal = frames.IsFull || hurry || isFinished ? frames.Take(isEnd) : default;
        return signal.Count > 0;
    }

    private void FillFrames()
    {
        PacketFormat shape = wire.Packets;
        ReadOnlySpan<byte> ready = packets.Ready;
        int count = Math.Min(frames.Room, ready.Length / shape.PaddedBytes * shape.Frames - framesOfFirst);
        Span<byte> messages = frames.Add(count);
        if (shape.K % 8 == 0)
        {
            ready.Slice(framesOfFirst * shape.FrameBytes, messages.Length).CopyTo(messages);
        }
        else
        {
            for (int index = 0; index < count; index++)
            {
                int packet = Math.DivRem(framesOfFirst + index, shape.Frames, out int frame);
                ReadOnlySpan<byte> source = ready.Slice(packet * shape.PaddedBytes);
                PackedBits.Copy(source, frame * shape.K, messages.Slice(index * shape.FrameBytes), 0, shape.K);
            }
        }

        packets.Drop(Math.DivRem(framesOfFirst + count, shape.Frames, out framesOfFirst));
    }
}
