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
internal class BlockReader(Wire wire, SampleBuffer buffer, WorkLimit limit)
{
    /// <summary>Fewer samples than this are the padding of a last byte.</summary>
    private const int LeastRest = 8;

    /// <summary>
    /// A long list takes milliseconds on noise, so only the frames within so many of a packet or a lock get one.
    /// </summary>
    private const int NearFrames = 32;

    private readonly FrameReader frames = new(wire.Codec, wire.Layout, buffer, new(ListStages.LongestShort, limit));
    private FrameReader? withLongList;

    /// <summary>Where the packets go.</summary>
    public Action<Arrival> OnArrival { get; set; } = _ => { };

    /// <summary>The end of the block in which the last packet ended.</summary>
    public long DecodedEnd { get; private set; }

    protected Wire Wire => wire;

    protected SampleBuffer Buffer => buffer;

    protected WorkLimit Limit => limit;

    protected PacketFinder Finder { get; } = new(wire.Packets);

    protected int BlockBits => wire.Layout.BlockBits;

    protected int Interleave => wire.Layout.Interleave;

    /// <summary>Where the next block starts.</summary>
    protected long Next { get; set; }

    /// <summary>Where the alignment was last known to be right, apart from packets, and the sign there.</summary>
    protected Alignment Locked { get; set; }

    public virtual void Advance(Urgency urgency)
    {
        while (BlocksToRead(wire.Layout.BatchBlocks, urgency) is > 0 and var blocks && limit.Allows())
        {
            Decode(blocks);
            for (int frame = 0; frame < blocks * Interleave; frame++)
            {
                if (EndsPacket(frame, out Arrival arrival))
                {
                    HandOn(arrival, frame);
                }
            }

            Next += (long)blocks * BlockBits;
        }

        buffer.DiscardBefore(Next);
    }

    /// <summary>Tells of the frames since the last packet.</summary>
    public void HandOnRest() => OnArrival(Finder.TakeRest());

    /// <summary>Decodes the batch that starts at <see cref="Next"/>.</summary>
    protected void Decode(int blocks) => frames.Decode(Next, Locked.Inverted, 0, blocks * Interleave);

    /// <summary>Takes the next frame of the batch, and says whether it ends a packet.</summary>
    protected bool EndsPacket(int frame, out Arrival arrival)
    {
        if (!frames.IsCutShort(frame) || !IsNearLock(Next + (long)(frame / Interleave) * BlockBits) || !limit.Allows())
        {
            return Finder.Add(frames, frame, out arrival);
        }

        withLongList ??= new(wire.Codec, wire.Layout, buffer, new(int.MaxValue, limit));
        withLongList.Decode(Next, Locked.Inverted, frame, 1);
        return withLongList.IsValid(0)
            ? Finder.Add(withLongList, 0, out arrival)
            : Finder.Add(frames, frame, out arrival);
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

    private bool IsNearLock(long block)
    {
        long reach = (long)wire.Layout.BlocksFor(Math.Max(NearFrames, 2 * wire.Packets.Frames)) * BlockBits;
        return block - DecodedEnd < reach || Math.Abs(block - Locked.Start) < reach;
    }
}
