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
    /// <summary>Together they fit in 80 characters. The least needed go first.</summary>
    private static readonly (string Header, int Width, int Need)[] Columns =
    [
        ("point", 7, 5),
        ("frames", 10, 4),
        ("errors", 7, 3),
        ("FER", 9, 6),
        ("95% from", 9, 1),
        ("to", 9, 1),
        ("BER", 9, 2),
        ("Mb/s", 7, 0),
    ];

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(100);

    private readonly Terminal terminal;
    private readonly Stopwatch clock = new();
    private TimeSpan nextRefresh;
    private long framesBefore;
    private int shownLength;

    private ProgressTable(Terminal terminal) => this.terminal = terminal;

    public static void Show(Terminal terminal, ResultRow run, Action<ProgressTable> work)
    {
        terminal.Out.WriteLine(
            $"{CurveLabels.Full(run.Setup)} on {Names.Of(run.Setup.Channel)}, seed {run.Seed}, shard {run.Shards}"
        );
        ProgressTable table = new(terminal);
        terminal.Out.WriteLine(table.Line([.. Columns.Select(column => column.Header)]));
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
        string line = Line(Cells(row)).PadRight(shownLength);
        terminal.Out.Write(shownLength > 0 ? "\r" + line : line);
        shownLength = line.Length;
    }

    private void EndLine()
    {
        terminal.Out.Write(shownLength > 0 ? terminal.Out.NewLine : "");
        shownLength = 0;
    }

    private string Line(string[] cells)
    {
        for (int need = 0; ; need++)
        {
            string line = string.Join(
                ' ',
                cells
                    .Zip(Columns)
                    .Where(pair => pair.Second.Need >= need)
                    .Select(pair => pair.First.PadLeft(pair.Second.Width))
            );
            if (line.Length < terminal.Width || need == Columns.Max(column => column.Need))
            {
                return line;
            }
        }
    }

    private string[] Cells(ResultRow row) =>
        [
            $"{row.Point}",
            $"{row.Counts.Frames}",
            $"{row.Counts.FrameErrors}",
            .. new[] { row.Counts.Fer, row.Counts.FerInterval.Low, row.Counts.FerInterval.High, row.Ber }.Select(
                ResultWriter.Rate
            ),
            $"{(double)(row.Counts.Frames - framesBefore) * row.Setup.K / clock.Elapsed.TotalMicroseconds:0.0}",
        ];
}
