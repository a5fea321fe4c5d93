using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Messages;

/// <summary>How soon the samples at hand must be dealt with.</summary>
internal enum Urgency
{
    /// <summary>More are coming, so only full batches are decoded.</summary>
    None,

    /// <summary>The input has paused, so every whole block is.</summary>
    Pause,

    /// <summary>The signal has ended, so a block that was cut short is too, with its missing bits erased.</summary>
    End,
}

/// <summary>Cuts a signal that starts at a block into frames, and hands on the packets in them.</summary>
internal class Framer(Wire wire, SampleBuffer buffer, MessageSorter sorter)
{
    /// <summary>Fewer samples than this are the padding of a last byte.</summary>
    private const int LeastRest = 8;

    protected Wire Wire => wire;

    protected SampleBuffer Buffer => buffer;

    protected MessageSorter Sorter => sorter;

    protected FrameReader Frames { get; } = new(wire.Codec, wire.Layout, buffer);

    protected PacketFinder Finder { get; } = new(wire.Packets);

    protected int BlockBits => wire.Layout.BlockBits;

    /// <summary>Where the next block starts.</summary>
    protected long Next { get; set; }

    public virtual void Advance(Urgency urgency)
    {
        for (
            int blocks;
            (blocks = BlocksToRead(wire.Layout.BatchBlocks, urgency)) > 0;
            Next += (long)blocks * BlockBits
        )
        {
            int count = blocks * wire.Layout.Interleave;
            Frames.Decode(Next, inverted: false, 0, count);
            for (int index = 0; index < count; index++)
            {
                if (Finder.Add(Frames, index, out Arrival arrival))
                {
                    sorter.Accept(arrival);
                }
            }
        }

        buffer.DiscardBefore(Next);
    }

    public MessageReport Finish()
    {
        Advance(Urgency.End);
        sorter.Accept(Finder.TakeRest());
        return sorter.Finish();
    }

    protected int BlocksToRead(int batch, Urgency urgency)
    {
        long available = Math.Max(0, buffer.End - Next),
            blocks = available / BlockBits;
        blocks += urgency == Urgency.End && available % BlockBits >= LeastRest ? 1 : 0;
        return blocks >= batch ? batch
            : urgency == Urgency.None ? 0
            : (int)blocks;
    }
}
