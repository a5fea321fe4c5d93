using System.CommandLine;
using MeraGen.Tool.Frames;

namespace MeraGen.Tool.Commands;

internal sealed class DecodeFramesCommand : FramesCommand
{
    private readonly Option<string?> valid = FileFor(
        "--valid",
        "1 for each frame that passed its CRC, and 0 for the others"
    );
    private readonly Option<string?> confidence = FileFor(
        "--confidence",
        "the probability that each message is right, given true LLRs"
    );
    private readonly Option<string?> soft = FileFor(
        "--soft",
        "the a-posteriori LLRs of the N bits, given true LLRs. Each frame then takes the whole list"
    );

    public DecodeFramesCommand(Terminal terminal)
        : base("decode", "Turn each row of N LLRs, positive for 0, into a row of K bits.", terminal) =>
        AddAll(valid, confidence, soft);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        CodeOptions options = ReadCode(parsed, cancellation);
        RowShape shape = ShapeOf(parsed, options.N, areBits: false);
        FrameOutput[] outputs =
        [
            new("--output", OutputPath(parsed), OutputKind.Bits, CodeRules.MessageBits(options)),
            .. IfGiven(valid, OutputKind.Valid, 1),
            .. IfGiven(confidence, OutputKind.Confidence, 1),
            .. IfGiven(soft, OutputKind.Soft, options.N),
        ];
        OutputKind[] wanted = [.. outputs.Select(output => output.Kind)];
        if (options.Crc == CrcKind.None && wanted.Contains(OutputKind.Valid))
        {
            Terminal.Warn("without a CRC every frame is valid, even if it is wrong; add --crc, or take --confidence.");
        }

        DecodingTally tally = new();
        long rows = Convert(parsed, options, shape, outputs, Prepare, cancellation);
        if (tally.LooksLikeBits)
        {
            Terminal.Warn(
                $"{shape.Place} starts with only zeros and ones, but an LLR of 0 is an erasure. For hard bits, give 1 - 2 * bits."
            );
        }

        if (options.Crc != CrcKind.None)
        {
            string hint =
                rows > 0 && tally.Failed == rows ? " Check the code's flags, and that a positive LLR means 0." : "";
            Terminal.Note(
                $"{tally.Failed} of {rows} frames failed their CRC.{(tally.Failed > 0 ? " Their rows hold the best guess." : "")}{hint}"
            );
        }

        ThrowIfStopped(rows, cancellation);

        FrameOutput[] IfGiven(Option<string?> flag, OutputKind kind, int width) =>
            parsed.GetValue(flag) is { } path ? [new(flag.Name, path is "-" ? null : path, kind, width)] : [];

        Func<IFrameWorker> Prepare(bool takesBytes, int batchRows)
        {
            ICodec codec = wanted.Contains(OutputKind.Soft)
                ? new RuntimeCodec(new(options, cancellation))
                : Cache.Get(options, cancellation);
            return () => new FrameDecoder(codec, wanted, takesBytes, batchRows, tally);
        }
    }

    private static Option<string?> FileFor(string name, string contents) =>
        new(name) { Description = $"A file with {contents}.", HelpName = "file" };
}
