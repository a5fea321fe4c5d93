using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Synchronization;

/// <summary>
/// Reads blocks at the alignment of the latest lock, which at first is the start of the signal. Wherever a run of them
/// holds no packet, it searches that stretch. From a new lock it goes back to the last packet, since lists decode
/// frames that the search misses.
/// </summary>
internal sealed class FrameSynchronizer(Wire wire, SampleBuffer buffer, WorkLimit limit)
    : BlockReader(wire, buffer, limit)
{
    private const int FirstBatchFrames = 8;

    private readonly FrameSearch search = new(wire, buffer, new(ListStages.LongestShort, limit));
    private bool isLocked = true;
    private long realignedAt = long.MinValue / 2;

    /// <summary>Batches start small after a lock, so that little is wasted on what follows a short message.</summary>
    private int batch = 1;

    /// <summary>How far it goes back from a lock, and how far it keeps one that gives nothing.</summary>
    private long History => (long)Wire.HistoryBlocks * BlockBits;

    /// <summary>A frame survives a slip in its last bits, so the next one can start before its end.</summary>
    private long Unexplained => DecodedEnd - BlockBits / 2;

    /// <summary>A lost packet or two are no reason to search.</summary>
    private int SuspiciousFrames => 2 * Wire.Packets.Frames + 1;

    public override void Advance(Urgency urgency)
    {
        while (Limit.Allows() && Step(urgency)) { }

        long searched = isLocked ? Math.Min(search.Position, Next) : search.Position;
        long stillNeeded = Math.Max(Math.Min(DecodedEnd, Next), searched - History);
        Buffer.DiscardBefore(stillNeeded - 2L * BlockBits);
    }

    /// <summary>Returns false if it needs more samples.</summary>
    private bool Step(Urgency urgency)
    {
        int blocks = isLocked ? BlocksToRead(batch, urgency) : 0;
        if (blocks > 0)
        {
            Read(blocks, urgency);
            return true;
        }

        bool missesPacket = FramesWithoutPacket(Next) >= Wire.Packets.Frames;
        bool isOverdue = urgency == Urgency.End || (urgency == Urgency.Pause && missesPacket);
        return (!isLocked || isOverdue) && Search(long.MaxValue, urgency);
    }

    private void Read(int blocks, Urgency urgency)
    {
        Decode(blocks);
        for (int frame = 0; frame < blocks * Interleave; frame++)
        {
            if (EndsPacket(frame, out Arrival arrival) && !Accept(arrival, frame, urgency))
            {
                return;
            }
        }

        Next += (long)blocks * BlockBits;
        if (FramesWithoutPacket(Next) < SuspiciousFrames)
        {
            batch = Math.Min(2 * batch, Wire.Layout.BatchBlocks);
        }
        else if (!Search(Next, urgency))
        {
            isLocked = Next - Math.Max(DecodedEnd, Locked.Start) < History;
        }
    }

    /// <summary>Returns false if the packet showed that there is another lock to read from first.</summary>
    private bool Accept(Arrival arrival, int lastFrame, Urgency urgency)
    {
        // The packet may have opened in an earlier batch, at a negative frame.
        int firstFrame = lastFrame + 1 - Wire.Packets.Frames;
        int frameOfBlock = (firstFrame % Interleave + Interleave) % Interleave;
        long block = Next + (long)(firstFrame - frameOfBlock) / Interleave * BlockBits;
        if (FramesWithoutPacket(block) >= SuspiciousFrames && Search(block, urgency))
        {
            return false;
        }

        // Once for a block is enough, and packets that disagree cannot keep it going round.
        long start = Wire.TrueStart(block, frameOfBlock, arrival.Packet!);
        if (start != block && start > realignedAt + BlockBits / 2)
        {
            realignedAt = start;
            Lock(Locked with { Start = start });
            return false;
        }

        HandOn(arrival, lastFrame);
        return true;
    }

    private long FramesWithoutPacket(long end) => (end - DecodedEnd) / BlockBits * Interleave;

    private bool Search(long end, Urgency urgency)
    {
        search.Position = Math.Max(search.Position, Unexplained);
        if (search.Find(end, urgency) is not { } found)
        {
            return false;
        }

        Lock(found);
        return true;
    }

    private void Lock(Alignment alignment)
    {
        long blocksBack = Math.Max(0, Math.Min(alignment.Start - Unexplained, History)) / BlockBits;
        isLocked = true;
        Locked = alignment;
        Next = alignment.Start - blocksBack * BlockBits;
        batch = Wire.Layout.BlocksFor(FirstBatchFrames);
        Finder.TakeRest();
    }
}
