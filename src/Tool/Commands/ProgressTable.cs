using System.Diagnostics;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using Spectre.Console;

namespace MeraGen.Tool.Commands;

/// <summary>Shows a simulation: as a live table on a terminal, and otherwise as a plain line for each finished point.</summary>
internal sealed class ProgressTable(TextWriter plain, Table? live, Action refresh)
{
    private static readonly string[] Headers = ["point", "frames", "errors", "FER", "95% from", "to", "BER", "Mb/s"];

    private readonly Stopwatch clock = new();
    private long framesBefore;

    public static void Show(Terminal terminal, ResultRow run, Action<ProgressTable> work)
    {
        terminal.Out.WriteLine($"{CurveLabels.Full(run.Setup)} on {Names.Of(run.Setup.Channel)}, seed {run.Seed}, shard {run.Shards}");
        if (!terminal.IsInteractive)
        {
            terminal.Out.WriteLine(Plain(Headers));
            work(new(terminal.Out, null, () => { }));
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumns([.. Headers.Select(header => new TableColumn(header).RightAligned().NoWrap().Padding(0, 0))]);
        AnsiConsole.Live(table).Start(display => work(new(terminal.Out, table, display.Refresh)));
    }

    public void Begin(long framesResumed)
    {
        framesBefore = framesResumed;
        clock.Restart();
        live?.AddEmptyRow();
    }

    public void Update(ResultRow row)
    {
        foreach ((int column, string cell) in Cells(row).Index())
        {
            live?.UpdateCell(live.Rows.Count - 1, column, cell);
        }

        refresh();
    }

    public void Finish(ResultRow row)
    {
        if (live is null)
        {
            plain.WriteLine(Plain(Cells(row)));
        }
    }

    private static string Plain(string[] cells) => string.Join(' ', cells.Select(cell => cell.PadLeft(10)));

    private string[] Cells(ResultRow row) =>
    [
        $"{row.Point}", $"{row.Counts.Frames}", $"{row.Counts.FrameErrors}",
        .. new[] { row.Counts.Fer, row.Counts.FerInterval.Low, row.Counts.FerInterval.High, row.Ber }.Select(ResultWriter.Rate),
        $"{(double)(row.Counts.Frames - framesBefore) * row.Setup.K / clock.Elapsed.TotalMicroseconds:0.0}",
    ];
}
