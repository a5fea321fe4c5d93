using System.CommandLine;
using MeraGen.Tool.Frames;

namespace MeraGen.Tool.Commands;

/// <summary>What the two commands for bare frames share: an array in, and arrays with as many rows out.</summary>
internal abstract class FramesCommand : FileCommand
{
    /// <summary>The values of a batch, which is small enough for the cache and for a quick stop.</summary>
    private const int BatchValues = 1 << 19;

    /// <summary>So many frames fill the widest vector.</summary>
    private const int RowsInGroup = 64;

    private readonly CodeFlags code = new();
    private readonly Option<long?> threads = Flags.Threads();

    protected FramesCommand(string name, string description, Terminal terminal)
        : base(name, description, terminal) => AddAll([.. code.All, threads]);

    protected CodeOptions ReadCode(ParseResult parsed, CancellationToken cancellation) =>
        code.Read(parsed, Terminal, cancellation);

    protected RowShape ShapeOf(ParseResult parsed, int width, bool areBits) =>
        new(InputPath(parsed) ?? "standard input", width, areBits);

    /// <summary>
    /// Returns the number of frames. <paramref name="prepare"/> runs once the files are known to be right, and gets
    /// whether the values are bytes, and the rows of a batch.
    /// </summary>
    protected long Convert(
        ParseResult parsed,
        CodeOptions options,
        RowShape shape,
        FrameOutput[] outputs,
        Func<bool, int, Func<IFrameWorker>> prepare,
        CancellationToken cancellation
    )
    {
        using Stream source = OpenInput(InputPath(parsed), cancellation);
        using FrameInput input = new(source, cancellation);
        using FrameOutputs targets = new();
        targets.Open(outputs, path => OpenIfPipe(path, cancellation), path => Claim(parsed, path));
        RowReader reader = RowReader.Open(input, shape, Terminal.Warn);

        // A long list takes longer over each frame.
        int groups = BatchValues / options.N / Math.Max(1, options.ListSize / 8) / RowsInGroup;
        int batchRows = Math.Max(1, groups) * RowsInGroup;
        int threadCount = (int?)parsed.GetValue(threads) ?? Environment.ProcessorCount;
        Func<IFrameWorker> makeWorker = prepare(reader.GivesBytes, batchRows);
        using FrameProgress progress = new(Terminal, reader.Count, outputs.Any(output => output.Path is null));
        return targets.Write(reader, InputPath(parsed), writers =>
            new FramePump(reader, shape.Width, writers, progress.Show).Run(threadCount, batchRows, makeWorker)
        );
    }

    /// <summary>A stop that gets this far has ended a pipe, whose whole rows are kept.</summary>
    protected static void ThrowIfStopped(long rows, CancellationToken cancellation) =>
        UserError.ThrowIfAny(
            cancellation,
            cancellation.IsCancellationRequested
                ? $"Interrupted. The frames that had arrived are written: {rows}."
                : null
        );
}
