using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Samples;

namespace MeraGen.Messages;

/// <summary>
/// Reads blocks at the alignment of the latest lock, which at first is the start of the signal. Wherever a run of them
/// holds no packet, it searches that stretch. From a new lock it goes back to the last packet, since lists decode
/// frames that the search cannot.
/// </summary>
internal sealed class SearchingFramer(Wire wire, SampleBuffer buffer, MessageSorter sorter)
    : Framer(wire, buffer, sorter)
{
    private const int HistoryFrames = 256;
    private const int FirstBatchFrames = 8;

    private readonly LockFinder search = new(wire, buffer);
    private bool isLocked = true,
        inverted;

    /// <summary>Batches start small after a lock, so that little is wasted on what follows a short message.</summary>
    private int batch = 1;

    /// <summary>The end of the block in which the last packet ended.</summary>
    private long goodEnd;

    private long lockedAt,
        realignedAt = long.MinValue / 2;

    private int Interleave => Wire.Layout.Interleave;

    /// <summary>How far it goes back from a lock, and how far it keeps one that gives nothing.</summary>
    private long History =>
        (long)Math.Max(2, (Math.Max(HistoryFrames, 4 * Wire.Packets.Frames) + Interleave - 1) / Interleave) * BlockBits;

    /// <summary>A frame survives a slip in its last bits, so the next one can start before its end.</summary>
    private long Unexplained => goodEnd - BlockBits / 2;

    /// <summary>A lost packet or two are no reason to search.</summary>
    private int SuspiciousFrames => 2 * Wire.Packets.Frames + 1;

    public override void Advance(Urgency urgency)
    {
        while (Step(urgency)) { }

        long searched = isLocked ? Math.Min(search.Position, Next) : search.Position;
        Buffer.DiscardBefore(Math.Max(Math.Min(goodEnd, Next), searched - History) - 2L * BlockBits);
    }

    private bool Step(Urgency urgency)
    {
        int blocks = isLocked ? BlocksToRead(batch, urgency) : 0;
        if (blocks > 0)
        {
            Read(blocks, urgency);
            return true;
        }

        bool isOverdue =
            urgency == Urgency.End || (urgency == Urgency.Pause && FramesWithoutPacket(Next) >= Wire.Packets.Frames);
        return (!isLocked || isOverdue) && Search(long.MaxValue, urgency);
    }

    private void Read(int blocks, Urgency urgency)
    {
        Frames.Decode(Next, inverted, 0, blocks * Interleave);
        for (int index = 0; index < blocks * Interleave; index++)
        {
            if (Finder.Add(Frames, index, out Arrival arrival) && !Accept(arrival, index, urgency))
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
            isLocked = Next - Math.Max(goodEnd, lockedAt) < History;
        }
    }

    /// <summary>Returns false if the packet showed that there is another lock to read from first.</summary>
    private bool Accept(Arrival arrival, int lastFrame, Urgency urgency)
    {
        // The packet may have opened in an earlier batch.
        int opening = lastFrame + 1 - Wire.Packets.Frames,
            frame = (opening % Interleave + Interleave) % Interleave;
        long block = Next + (long)(opening - frame) / Interleave * BlockBits;
        if (FramesWithoutPacket(block) >= SuspiciousFrames && Search(block, urgency))
        {
            return false;
        }

        // Once for a block is enough, and packets that disagree cannot keep it going round.
        long start = Wire.TrueStart(block, frame, arrival.Packet!);
        if (start != block && start > realignedAt + BlockBits / 2)
        {
            realignedAt = start;
            Lock(start, inverted);
            return false;
        }

        Sorter.Accept(arrival);
        goodEnd = Next + (lastFrame / Interleave + 1L) * BlockBits;
        return true;
    }

    private long FramesWithoutPacket(long end) => (end - goodEnd) / BlockBits * Interleave;

    private bool Search(long end, Urgency urgency)
    {
        search.Position = Math.Max(search.Position, Unexplained);
        if (search.Find(end, urgency) is not { } found)
        {
            return false;
        }

        Lock(found.Start, found.Inverted);
        return true;
    }

    private void Lock(long start, bool isInverted)
    {
        long back = Math.Max(0, Math.Min(start - Unexplained, History)) / BlockBits;
        (isLocked, inverted, lockedAt, Next) = (true, isInverted, start, start - back * BlockBits);
        batch = (FirstBatchFrames + Interleave - 1) / Interleave;
        Finder.TakeRest();
    }
}
