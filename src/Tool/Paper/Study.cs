using System.Text;
using System.Xml.Linq;
using MeraGen.Tool.Files;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

/// <summary>Collects the figures and the verdicts of a reproduction, and runs its simulations.</summary>
internal sealed class Study
{
    public static readonly CodeFamily[] Families = [CodeFamily.Mera, CodeFamily.Polar];

    private readonly string folder;
    private readonly TextWriter log;
    private readonly Sweep sweep;
    private readonly StringBuilder claims = new();
    private readonly StringBuilder sections = new();

    public Study(string folder, bool quick, bool resumes, int threads, TextWriter log, CancellationToken cancellation)
    {
        this.folder = folder;
        Quick = quick;
        Threads = threads;
        this.log = log;
        Cancellation = cancellation;
        OutputFile counts = Claim("error-rates.csv");
        sweep = new(
            resumes && File.Exists(counts.Path) ? ResultReader.Read(counts.Path) : [],
            counts,
            seed: 1,
            Shard.Whole,
            threads
        );
    }

    public bool Quick { get; }

    public int Threads { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>A curve goes on until it is below this frame error rate.</summary>
    public double Floor => Quick ? 1e-2 : 1e-4;

    public Limits Limits => Quick ? new(50, 5_000) : new(200, 400_000);

    /// <summary>Computes something for both families.</summary>
    public static (T Mera, T Polar) ForBoth<T>(Func<CodeFamily, T> compute) =>
        (compute(CodeFamily.Mera), compute(CodeFamily.Polar));

    public Link Compile(CodeOptions options, DecoderKind? decoder = null) =>
        Link.Compile(options, decoder, Cancellation);

    public ResultRow Measure(Link link, ChannelKind channel, double point, Limits limits) =>
        sweep.Run(link, channel, Math.Round(point, 6), limits, _ => { }, Cancellation);

    /// <summary>Steps from a noisy point towards a quiet one.</summary>
    public ResultRow[] Curve(Link link, ChannelKind channel, double start, double step, double floor, Limits limits)
    {
        log.WriteLine($"  {CurveLabels.Full(link.SetupOn(channel))} on {Names.Of(channel)}");
        List<ResultRow> rows = [];
        for (double point = start; point > 0; point += Quick ? 2 * step : step)
        {
            rows.Add(Measure(link, channel, point, limits));
            if (rows[^1].Counts.Fer <= floor)
            {
                break;
            }
        }

        return [.. rows];
    }

    public void Section(string heading, string text)
    {
        log.WriteLine(heading);
        sections.Append("\n## ").Append(heading).Append('\n');
        Text(text);
    }

    public void Text(string text) => sections.Append('\n').Append(text).Append('\n');

    public void Table(string[] headers, IEnumerable<string[]> rows)
    {
        string[] rule = [.. headers.Select(_ => "---")];
        string[][] lines = [headers, rule, .. rows];
        Text(string.Join('\n', lines.Select(cells => $"| {string.Join(" | ", cells)} |")));
    }

    /// <summary>Adds pictures in a grid, under which the caption says what to see in them.</summary>
    public void Figure(string name, string title, string caption, int columns, params IEnumerable<XElement> pictures)
    {
        Claim(name + ".svg").Write(Svg.Grid(columns, pictures));
        Text($"![{title}]({name}.svg)");
        Text($"*{caption}*");
    }

    public void Judge(string claim, bool held, string evidence) => Judge(claim, held ? 1 : 0, 1, evidence);

    public void Judge(string claim, int held, int cases, string evidence)
    {
        string verdict = held switch
        {
            _ when held == cases => "Yes",
            0 => "**No**",
            _ => "**In part**",
        };
        claims.Append(FormattableString.Invariant($"| {claim} | {verdict} | {evidence} |\n"));
    }

    public void WriteReport()
    {
        OutputFile report = Claim("README.md");
        string command = "meragen paper --output FOLDER" + (Quick ? " --quick" : "");
        report.Write(
            $"""
            # The paper, reproduced

            Andrew James Ferris and David Poulin, "Branching MERA codes: a natural extension of polar codes".
            `{command}` wrote this page, its figures and [the counts](error-rates.csv).
            It derived each verdict from them.
            Positions are in decoding order, the mirror image of the paper's.

            | The paper's claim | Held? | Evidence |
            | --- | --- | --- |
            {claims}{sections}
            """
        );
        log.WriteLine($"Wrote {report.Path}.");
    }

    private OutputFile Claim(string name) => OutputFile.Claim(Path.Combine(folder, name), mayReplace: true);
}
