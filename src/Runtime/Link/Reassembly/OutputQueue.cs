namespace MeraGen.Reassembly;

/// <summary>
/// Gives messages their turns at the one output. The <em>front</em> message writes its bytes as they come, and the
/// others wait until it is reported. The next front is the oldest message that has something to write.
/// </summary>
/// <param name="budget">What the messages may hold.</param>
/// <param name="keepsFirstInFront">Whether none may overtake the first message, as when only that is wanted.</param>
internal sealed class OutputQueue(HoldBudget budget, bool keepsFirstInFront)
{
    // A packet number must not be able to demand any amount of zeros.
    private const long ZerosAllowed = 16 << 20;
    private const int ZerosPerByteReceived = 16;

    private readonly List<IncomingMessage> unreported = [];
    private IncomingMessage? front;
    private long zerosLeft = ZerosAllowed;

    /// <summary>The packets of other messages since the front, or else the oldest message, had one.</summary>
    private long silenceOfFront;

    public Outbox Outbox { get; } = new(budget.Pages);

    /// <summary>The counts of all the messages that are reported.</summary>
    public Tally Reported { get; } = new();

    public MessageReport? FirstReport { get; private set; }

    /// <summary>Whether a reported message was incomplete.</summary>
    public bool HasLost { get; private set; }

    /// <summary>The messages that have begun.</summary>
    public long Messages { get; private set; }

    /// <summary>The one that began last.</summary>
    public IncomingMessage? Newest { get; private set; }

    public bool IsOverBudget => budget.IsExceeded(hasSeveralMessages: unreported.Count > 1);

    private IncomingMessage? Oldest => unreported.Count > 0 ? unreported[0] : null;

    public void Add(IncomingMessage message)
    {
        unreported.Add(message);
        Newest = message;
        if (++Messages == 1 && keepsFirstInFront)
        {
            front = message;
        }
    }

    public void NoteReceived(long bytes) => zerosLeft += ZerosPerByteReceived * bytes;

    public void NotePacketOf(IncomingMessage? message) =>
        silenceOfFront = message == (front ?? Oldest) ? 0 : silenceOfFront + 1;

    /// <summary>Writes and reports all that can be.</summary>
    public void Advance()
    {
        while ((front ??= NextFront()) is { } message)
        {
            message.Write(Outbox);
            while (message.IsAbandoned && message.HasGap)
            {
                SkipGap(message);
            }

            if (message.IsOpen)
            {
                return;
            }

            Report(message);
        }
    }

    /// <summary>Keeps a message within what may wait behind a gap.</summary>
    public void Limit(IncomingMessage message)
    {
        while (message.Held > budget.MostBehindGap)
        {
            MakeRoom();
        }
    }

    /// <summary>Gives something up, since more is held than may be.</summary>
    public void MakeRoom()
    {
        IncomingMessage leader = front ??= unreported[0];
        bool hasGoneSilent = unreported.Count > 1 && silenceOfFront > budget.MostPackets / 2;
        if (hasGoneSilent || !TryGiveUpPart(leader))
        {
            leader.Abandon();
        }

        Advance();
    }

    /// <summary>
    /// While the front is still coming in, cutting it short would only break the next message as well.
    /// </summary>
    private bool TryGiveUpPart(IncomingMessage leader)
    {
        IncomingMessage? behind = unreported.FindLast(message =>
            message != leader && message is { IsOpen: true, Held: > 0 }
        );
        IncomingMessage loser = behind ?? leader;
        loser.NoteLackOfRoom();
        if (loser == leader && leader.HasGap)
        {
            SkipGap(leader);
            return true;
        }

        return loser.MakeRoom();
    }

    /// <summary>Without room, an older message must be given up before a newer one takes the output.</summary>
    private IncomingMessage? NextFront()
    {
        IncomingMessage? oldest = Oldest;
        IncomingMessage? next = IsOverBudget ? oldest : unreported.Find(message => message.CanWrite);
        silenceOfFront = next is null || next == oldest ? silenceOfFront : 0;
        return next;
    }

    private void SkipGap(IncomingMessage message)
    {
        long zeros = message.GapBytes;
        if (zeros > zerosLeft)
        {
            message.DropBehindGap();
            return;
        }

        zerosLeft -= zeros;
        message.GiveUpGap();
        message.Write(Outbox);
    }

    private void Report(IncomingMessage message)
    {
        MessageReport report = message.Report();
        Outbox.Add(report);
        Reported.Add(message.Tally);
        FirstReport ??= report;
        HasLost |= !report.IsComplete;
        unreported.Remove(message);
        front = null;
        silenceOfFront = 0;
    }
}
