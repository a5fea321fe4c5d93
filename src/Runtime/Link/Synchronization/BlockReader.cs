using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Synchronization;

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
internal class BlockReader(Wire wire, SampleBuffer buffer)
{
    /// <summary>Fewer samples than this are the padding of a last byte.</summary>
    private const int LeastRest = 8;

    /// <summary>Where the packets go.</summary>
    public Action<Arrival> OnArrival { get; set; } = _ => { };

    /// <summary>The end of the block in which the last packet ended.</summary>
    public long DecodedEnd { get; private set; }

    protected Wire Wire => wire;

    protected SampleBuffer Buffer => buffer;

    protected FrameReader Frames { get; } = new(wire.Codec, wire.Layout, buffer);

    protected PacketFinder Finder { get; } = new(wire.Packets);

    protected int BlockBits => wire.Layout.BlockBits;

    protected int Interleave => wire.Layout.Interleave;

    /// <summary>Where the next block starts.</summary>
    protected long Next { get; set; }

    public virtual void Advance(Urgency urgency)
    {
        while (BlocksToRead(wire.Layout.BatchBlocks, urgency) is > 0 and var blocks)
        {
            Frames.Decode(Next, inverted: false, 0, blocks * Interleave);
            for (int frame = 0; frame < blocks * Interleave; frame++)
            {
                if (Finder.Add(Frames, frame, out Arrival arrival))
                {
                    HandOn(arrival, frame);
                }
            }

            Next += (long)blocks * BlockBits;
        }

        buffer.DiscardBefore(Next);
    }

    public void Finish()
    {
        Advance(Urgency.End);
        OnArrival(Finder.TakeRest());
    }

    /// <summary>For a packet that ends at a frame of the batch which starts at <see cref="Next"/>.</summary>
    protected void HandOn(Arrival arrival, int lastFrame)
    {
        OnArrival(arrival);
        DecodedEnd = Next + (lastFrame / Interleave + 1L) * BlockBits;
    }

    protected int BlocksToRead(int batch, Urgency urgency)
    {
        long available = Math.Max(0, buffer.End - Next);
        bool takesRest = urgency == Urgency.End && available % BlockBits >= LeastRest;
        long blocks = available / BlockBits + (takesRest ? 1 : 0);
        if (blocks >= batch)
        {
            return batch;
        }

        return urgency == Urgency.None ? 0 : (int)blocks;
    }
}
