using MeraGen.Packets;
using static System.FormattableString;

namespace MeraGen.Reassembly;

/// <summary>How a receiver treats the messages that it finds.</summary>
/// <param name="HoldBytes">As in <c>MessageOptions</c>.</param>
/// <param name="KeepRepeats">As in <c>MessageOptions</c>.</param>
/// <param name="IgnoresNoise">Whether frames that fail between messages are just noise, as in a search.</param>
/// <param name="WantsOnlyFirst">Whether only the message that begins first is written.</param>
internal sealed record SortingRules(int HoldBytes, bool KeepRepeats, bool IgnoresNoise, bool WantsOnlyFirst);

/// <summary>
/// Turns packets into messages. It hands each packet to the <see cref="NameTracker"/> of its name, has the
/// <see cref="OutputQueue"/> write what that completes, and keeps all of them within their memory.
/// </summary>
internal sealed class MessageSorter
{
    /// <summary>A name is forgotten, and its message given up, when this many others have been heard since.</summary>
    public const int MostNames = 32;

    private readonly PacketFormat format;
    private readonly SortingRules rules;
    private readonly SortingContext context;
    private readonly OutputQueue queue;
    private readonly Tally unclaimed = new();

    /// <summary>In the order in which they were last heard.</summary>
    private readonly List<NameTracker> trackers = [];
    private IncomingMessage? firstMessage;
    private long framesOfOthers;
    private int? foreignVersion;

    public MessageSorter(PacketFormat format, SortingRules rules)
    {
        this.format = format;
        this.rules = rules;
        HoldBudget budget = new(format, rules.HoldBytes);
        queue = new(budget, keepsFirstInFront: rules.WantsOnlyFirst);
        context = new(format, budget, queue, unclaimed, rules.KeepRepeats, OnRepeat: () => Repeats++);
    }

    public Outbox Outbox => queue.Outbox;

    /// <summary>The messages that have begun.</summary>
    public long Messages => queue.Messages;

    public bool HasLost => queue.HasLost;

    /// <summary>The repeats that were not delivered.</summary>
    public long Repeats { get; private set; }

    private NameTracker? LastHeard => trackers.Count > 0 ? trackers[trackers.Count - 1] : null;

    public void Accept(Arrival arrival)
    {
        Count(arrival);
        LastHeard?.NoteDamaged(arrival.Damaged);
        if (arrival.Packet is not { } packet)
        {
            return;
        }

        if (packet.Version != format.Version)
        {
            foreignVersion = packet.Version;
            unclaimed.Surplus += format.Frames;
            return;
        }

        NameTracker tracker = TrackerOf(packet.Name);
        tracker.Accept(packet);
        Credit(tracker.Current);
        queue.NotePacketOf(tracker.Current);
        queue.Advance();
        KeepWithinBudget(tracker);
    }

    /// <summary>Ends the signal, and returns the report of its first message with the counts of all of it.</summary>
    public MessageReport Finish()
    {
        if (Messages == 0 && foreignVersion is { } version)
        {
            throw new InvalidDataException(
                Invariant($"The packets say format version {version}, which this release of MeraGen cannot read ")
                    + Invariant($"as format {format.Version}; update it.")
            );
        }

        trackers.ForEach(tracker => tracker.Close());
        if (LastHeard?.Current is { IsReported: false } cutShort)
        {
            unclaimed.MoveTo(cutShort.Tally);
        }

        queue.Advance();
        Tally total = new();
        total.Add(queue.Reported);
        total.Add(unclaimed);
        return MessageReport.OfSignal(queue.FirstReport, total, Math.Max(0, Messages - 1), Repeats, framesOfOthers);
    }

    private void Count(Arrival arrival)
    {
        bool isWithinMessage = LastHeard is { Current.IsOpen: true } && arrival.Packet?.Name == LastHeard.Name;
        int damaged = rules.IgnoresNoise && !isWithinMessage ? 0 : arrival.Damaged;
        long frames = (long)damaged + arrival.Fillers + (arrival.Packet is null ? 0 : format.Frames);
        unclaimed.Frames += frames;
        unclaimed.Damaged += damaged;
        unclaimed.Quality += arrival.Quality;
        queue.NoteReceived(frames * format.DataBytes / format.Frames);
    }

    /// <summary>A message counts the frames since the last packet of any message, up to its own.</summary>
    private void Credit(IncomingMessage? message)
    {
        firstMessage ??= message;
        framesOfOthers += message != firstMessage ? format.Frames : 0;
        if (message is { IsReported: false })
        {
            unclaimed.MoveTo(message.Tally);
        }
    }

    private NameTracker TrackerOf(uint name) => LastHeard is { } same && same.Name == name ? same : SwitchTo(name);

    private NameTracker SwitchTo(uint name)
    {
        NameTracker? tracker = trackers.Find(tracker => tracker.Name == name);
        if (tracker is null)
        {
            ForgetOldNames();
            tracker = new(name, context);
        }

        trackers.Remove(tracker);
        trackers.Add(tracker);
        return tracker;
    }

    private void ForgetOldNames()
    {
        if (trackers.Count == MostNames)
        {
            Forget(trackers[0]);
        }

        long digestBytes = 0;
        for (int index = trackers.Count - 1; index >= 0; index--)
        {
            if (trackers[index].Current is { IsReported: true } message)
            {
                bool isOneTooMany = digestBytes > PacketDigests.MostBytes;
                digestBytes += message.Digests.MemoryBytes;
                if (isOneTooMany)
                {
                    Forget(trackers[index]);
                }
            }
        }
    }

    private void Forget(NameTracker tracker)
    {
        tracker.Close();
        trackers.Remove(tracker);
    }

    private void KeepWithinBudget(NameTracker tracker)
    {
        // Second passes are the cheapest to lose, since most are repeats.
        while (queue.IsOverBudget && trackers.Exists(other => other.ShedPass()))
        {
            queue.Advance();
        }

        while (queue.IsOverBudget)
        {
            queue.MakeRoom();
        }

        if (tracker.Current is { } message)
        {
            queue.Limit(message);
        }
    }
}
