using System.CommandLine;
using System.Xml.Linq;
using MeraGen.Tool.Files;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Commands;

internal sealed class PlotCommand : ToolCommand
{
    private readonly Argument<string[]> files = new("files")
    {
        Description = "CSV files from simulate or merge.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> output = Flags.Output("The SVG file.", required: true);
    private readonly Option<ErrorRate?> rate = Flags.Choice<ErrorRate>(
        "--rate",
        "Frame or bit error rate. Default fer."
    );
    private readonly Option<ChannelKind?> channel = Flags.Choice<ChannelKind>(
        "--channel",
        "Draw only this channel. Default: a panel for each."
    );
    private readonly Option<string?> title = new("--title") { Description = "The title." };
    private readonly Option<bool> force = Flags.Force();

    public PlotCommand(Terminal terminal)
        : base("plot", "Draw error-rate curves, with 95% intervals, capacity and the normal approximation.", terminal)
    {
        Add(files);
        AddAll(output, rate, channel, title, force);
    }

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile file = OutputFile.Claim(parsed.GetRequiredValue(output)!, parsed.GetValue(force));
        ChannelKind? only = parsed.GetValue(channel);
        IEnumerable<ResultRow> chosen = parsed
            .GetRequiredValue(files)
            .SelectMany(ResultReader.Read)
            .Where(row => only is null || row.Setup.Channel == only);
        List<ResultRow> rows = ShardMerger.MergeEach(chosen, out int leftOut);
        if (leftOut > 0)
        {
            Terminal.Warn(
                $"Rows that repeat a point and may share its frames are left out: {leftOut}. "
                    + "The row with the most frames is drawn."
            );
        }

        if (rows.Count == 0)
        {
            throw new UserError($"The files hold no results{(only is { } kind ? " for " + Names.Of(kind) : "")}.");
        }

        IEnumerable<XElement> panels = rows.GroupBy(row => row.Setup.Channel)
            .Select(same =>
                ErrorRatePlot.Draw(
                    [.. same],
                    parsed.GetValue(rate) ?? default,
                    parsed.GetValue(title),
                    withApproximation: true
                )
            );
        file.Write(Svg.Grid(1, panels));
        Terminal.Out.WriteLine($"Wrote {file.Path}.");
    }
}
