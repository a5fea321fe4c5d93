using System.Diagnostics;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Commands;

/// <summary>
/// Shows a simulation as a line for each point. On a terminal the line is kept up to date, and has only the columns
/// that fit.
/// </summary>
internal sealed class ProgressTable
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(100);

    private readonly Terminal terminal;
    private readonly Column[] columns;
    private readonly Stopwatch clock = new();
    private TimeSpan nextRefresh;
    private long framesBefore;
    private int shownLength;

    /// <summary>Together the columns fit in 80 characters.</summary>
    private ProgressTable(Terminal terminal, ResultRow run)
    {
        this.terminal = terminal;
        Column[] detection =
        [
            new("detected", 9, 2, row => $"{row.Counts.FrameErrors - row.Counts.Undetected}"),
            new("undetected", 10, 4, row => $"{row.Counts.Undetected}"),
            new("its rate", 9, 1, row =>
                ResultWriter.Rate((double)row.Counts.Undetected / Math.Max(1, row.Counts.Frames))
            ),
        ];
        Column[] rates =
        [
            new("95% from", 9, 1, row => ResultWriter.Rate(row.Counts.FerInterval.Low)),
            new("to", 9, 1, row => ResultWriter.Rate(row.Counts.FerInterval.High)),
            new("BER", 9, 2, row => ResultWriter.Rate(row.Ber)),
        ];
        Column[] middle = run.Setup.MinConfidence is null ? rates : detection;
        if (run.Counts.MlErrors is not null)
        {
            middle[^1] = new("ML errors", 9, 4, row => $"{row.Counts.MlErrors}");
        }

        columns =
        [
            new("point", 7, 5, row => $"{row.Point}"),
            new("frames", 10, 4, row => $"{row.Counts.Frames}"),
            new("errors", 7, 3, row => $"{row.Counts.FrameErrors}"),
            new("FER", 9, 6, row => ResultWriter.Rate(row.Counts.Fer)),
            .. middle,
            new("Mb/s", 7, 0, Speed),
        ];
    }

    public static void Show(Terminal terminal, ResultRow run, Action<ProgressTable> work)
    {
        terminal.Out.WriteLine(
            $"{CurveLabels.Full(run.Setup)} on {Names.Of(run.Setup.Channel)}, seed {run.Seed}, shard {run.Shards}"
        );
        ProgressTable table = new(terminal, run);
        terminal.Out.WriteLine(table.Line(column => column.Header));
        try
        {
            work(table);
        }
        finally
        {
            table.EndLine();
        }
    }

    public void Begin(long framesResumed)
    {
        framesBefore = framesResumed;
        nextRefresh = TimeSpan.Zero;
        clock.Restart();
    }

    public void Update(ResultRow row)
    {
        if (terminal.IsInteractive && clock.Elapsed >= nextRefresh)
        {
            nextRefresh = clock.Elapsed + RefreshInterval;
            Write(row);
        }
    }

    public void Finish(ResultRow row)
    {
        Write(row);
        EndLine();
    }

    private void Write(ResultRow row)
    {
        string line = Line(column => column.Cell(row)).PadRight(shownLength);
        terminal.Out.Write(shownLength > 0 ? "\r" + line : line);
        shownLength = line.Length;
    }

    private void EndLine()
    {
        terminal.Out.Write(shownLength > 0 ? terminal.Out.NewLine : "");
        shownLength = 0;
    }

    private string Line(Func<Column, string> cellOf)
    {
        for (int need = 0; ; need++)
        {
            string line = string.Join(
                ' ',
                columns.Where(column => column.Need >= need).Select(column => cellOf(column).PadLeft(column.Width))
            );
            if (line.Length < terminal.Width || need == columns.Max(column => column.Need))
            {
                return line;
            }
        }
    }

    private string Speed(ResultRow row) =>
        $"{(double)(row.Counts.Frames - framesBefore) * row.Setup.K / clock.Elapsed.TotalMicroseconds:0.0}";

    /// <summary>On a narrow terminal, those of the least need go first.</summary>
    private sealed record Column(string Header, int Width, int Need, Func<ResultRow, string> Cell);
}
