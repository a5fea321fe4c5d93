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
    private UserError? failure;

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

    /// <summary>Returns whether to keep the output file.</summary>
    public bool Conclude(MessageReport whole, StoppableInput input)
    {
        if (messages == wanted)
        {
            return Judge(LossOfMessages(), shortfall: null, input);
        }

        string? loss = writesAll ? ConcludeAll(whole) : ConcludeOne(whole);
        if (input.LeftFileUnread)
        {
            loss = $"Interrupted before the end of the input. {loss ?? PartialAdvice.TrimStart()}".TrimEnd();
        }

        string? shortfall = messages < wanted ? $"The signal ended after {messages} of {wanted} messages." : null;
        if (input.Failure is { } error)
        {
            shortfall = $"The input failed: {error.Message} {shortfall}".TrimEnd();
        }

        return Judge(loss, shortfall, input);
    }

    public void ThrowIfFailed()
    {
        if (failure is not null)
        {
            throw failure;
        }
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

    /// <summary>
    /// A loss costs the file, unless parts are kept. Too few messages or a failed input leave it whole.
    /// </summary>
    private bool Judge(string? loss, string? shortfall, StoppableInput input)
    {
        if (loss is not null || shortfall is not null)
        {
            failure = new(string.Join(' ', new[] { shortfall, loss }.OfType<string>())) { IsStop = input.WasCutShort };
        }

        return loss is null || keepsParts;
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
            return loss is null ? missed + PartialAdvice : $"{loss} {missed}";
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
