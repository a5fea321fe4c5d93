using MeraGen.Messages;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>Tells the user what one run of <c>decode</c> receives, and judges it in the end.</summary>
/// <param name="terminal">Where the lines go.</param>
/// <param name="writesAll">Whether more than one message is expected.</param>
/// <param name="wanted">After how many messages to exit.</param>
/// <param name="keepsParts">Whether an output file with losses is kept.</param>
internal sealed class Reception(Terminal terminal, bool writesAll, long? wanted, bool keepsParts)
{
    private long messages;
    private long incomplete;
    private long damagedInMessages;
    private long surplusInMessages;
    private bool hasToldOfRepeats;
    private (MessageReport Report, StoppableInput Input)? ending;

    private string PartialAdvice => keepsParts ? "" : " Add --partial to keep the rest in a file.";

    public Recipient RecipientFor(Stream output) =>
        writesAll
            ? new(output)
            {
                OnMessage = Tell,
                OnRepeats = TellOfRepeats,
                MostMessages = wanted ?? long.MaxValue,
            }
            : new(output) { StopsAtSecond = true };

    /// <summary>
    /// Returns whether to keep the output file. A loss costs it, unless parts are kept. Whatever else went wrong leaves
    /// the messages in it whole.
    /// </summary>
    public bool End(MessageReport whole, StoppableInput input)
    {
        ending = (whole, input);
        return keepsParts
            || (writesAll ? !whole.IsEmpty && incomplete == 0 : whole is { IsComplete: true, FurtherMessages: 0 });
    }

    /// <summary>Says what went wrong. Finding the cause takes time, so the file must be in place by now.</summary>
    public void Conclude(CancellationToken stop)
    {
        (MessageReport whole, StoppableInput input) = ending!.Value;
        string?[] faults =
            messages == wanted
                ? [LossOfMessages()]
                : [.. Shortfalls(whole, input), writesAll ? ConcludeAll(whole) : ConcludeOne(whole)];
        UserError.ThrowIfAny(stop, faults);
    }

    private static string Spell(string option, object? value)
    {
        string flag = option switch
        {
            nameof(SignalFormat) => "--format",
            nameof(MessageOptions.Version) => "--format-version",
            nameof(MessageOptions.HoldBytes) => "--hold",
            nameof(MessageOptions.MsbFirst) => "--msb-first",
            nameof(MessageOptions.InvertSign) => "--invert-sign",
            nameof(MessageOptions.KeepRepeats) => "--keep-repeats",
            _ => "--" + option.ToLowerInvariant(),
        };
        return value switch
        {
            null or true => flag,
            false => $"no {flag}",
            SignalFormat format => $"{flag} {Names.Of(format)}",
            _ => $"{flag} {value}",
        };
    }

    private static bool IsNoteworthy(MessageReport report)
    {
        long oddFrames = report.DamagedFrames + report.SurplusFrames + report.ReorderedFrames + report.RepairedFrames;
        return oddFrames + report.Repeats + report.CorrectedBits > 0 || double.IsFinite(report.EsN0Db ?? double.NaN);
    }

    private IEnumerable<string> Shortfalls(MessageReport whole, StoppableInput input)
    {
        if (input.Failure is { } error)
        {
            yield return $"The input failed: {error.Message}";
        }

        if (messages < wanted)
        {
            yield return $"The signal ended after {messages} of {wanted} messages.";
        }

        // The one message that was wanted needs nothing that follows it.
        if ((input.LeftFileUnread || whole.IsCutShort) && (writesAll || !whole.IsComplete))
        {
            yield return "Interrupted before the end of the input.";
        }
    }

    private string? ConcludeOne(MessageReport report)
    {
        string text = report.Describe(Spell);
        if (report.FurtherMessages > 0)
        {
            return $"The signal holds more than one message; add --all to write each in order. The first: {text}";
        }

        if (!report.IsComplete)
        {
            return report.IsEmpty ? text : text + PartialAdvice;
        }

        if (IsNoteworthy(report) || report.Diagnose?.Invoke(Spell) is not null)
        {
            terminal.Note(text);
        }

        return null;
    }

    private string? ConcludeAll(MessageReport whole)
    {
        if (whole.IsEmpty)
        {
            return whole.Describe(Spell);
        }

        long damaged = whole.DamagedFrames - damagedInMessages;
        if (damaged > 0)
        {
            terminal.Note($"Damaged frames after the last message: {damaged}. They may have held more.");
        }

        if (whole.Repeats > 0)
        {
            terminal.Note($"Repeats that were left out: {whole.Repeats}.");
        }
        else if (whole.IgnoredFrames > surplusInMessages)
        {
            long ignored = whole.IgnoredFrames - surplusInMessages;
            terminal.Note($"Repeated, late or foreign frames after the last message: {ignored}.");
        }

        string? loss = LossOfMessages();
        if (whole.Diagnose?.Invoke(Spell) is { } missed)
        {
            return loss is null ? missed : $"{loss} {missed}";
        }

        return loss;
    }

    private string? LossOfMessages() =>
        incomplete > 0 ? $"{incomplete} of {messages} messages lost bytes.{PartialAdvice}" : null;

    /// <summary>The lengths tell where each message ends in the output.</summary>
    private void Tell(MessageReport report)
    {
        messages++;
        incomplete += report.IsComplete ? 0 : 1;
        damagedInMessages += report.DamagedFrames;
        surplusInMessages += report.SurplusFrames;
        terminal.Note($"message {messages}, {report.Length} bytes: {report.Describe(Spell)}");
    }

    /// <summary>Once is enough while the signal lasts, since a beacon repeats for ever.</summary>
    private void TellOfRepeats(long repeats)
    {
        if (!hasToldOfRepeats)
        {
            terminal.Note("A message came again, and its repeat was left out; --keep-repeats writes repeats too.");
            hasToldOfRepeats = true;
        }
    }
}
