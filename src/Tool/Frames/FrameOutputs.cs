using MeraGen.Tool.Files;

namespace MeraGen.Tool.Frames;

/// <summary>An array that the user has asked for. A null path is standard output.</summary>
internal sealed record FrameOutput(string Flag, string? Path, OutputKind Kind, int Width);

/// <summary>The files and pipes that get a row for each frame. The files are written all or none.</summary>
internal sealed class FrameOutputs : IDisposable
{
    private readonly List<(FrameOutput Output, Stream Stream)> pipes = [];
    private readonly List<(FrameOutput Output, OutputFile File)> files = [];

    /// <summary>Refuses what cannot be written, before any work is done.</summary>
    public void Open(FrameOutput[] outputs, Func<string?, Stream?> openIfPipe, Func<string, OutputFile> claim)
    {
        RefuseTwins(outputs);
        foreach (FrameOutput output in outputs)
        {
            UserError.ThrowIf(
                ExtensionOf(output.Path) is ".NPZ" or ".MAT" or ".XLS" or ".XLSX" or ".ODS" or ".GZ",
                $"{output.Path}: the output is .npy or text; end its name with .npy, .txt, .csv or .tsv."
            );
            if (openIfPipe(output.Path) is { } pipe)
            {
                pipes.Add((output, pipe));
            }
            else
            {
                files.Add((output, claim(output.Path!)));
            }
        }
    }

    /// <summary>Has <paramref name="write"/> write the rows, and returns their number, as that does.</summary>
    public long Write(RowReader reader, string? inputPath, Func<RowWriter[], long> write)
    {
        UserError.ThrowIf(
            reader.Count is null && pipes.Exists(pipe => ExtensionOf(pipe.Output.Path) == ".NPY"),
            "A .npy array starts with its number of rows, which text does not tell in time for a pipe; name a file."
        );
        long rows = 0;
        OutputFile.WriteTogether([.. files.Select(file => file.File)], streams =>
        {
            RowWriter[] ofFiles = [.. files.Zip(streams, (file, stream) => Start(file.Output, stream))];
            rows = write([.. ofFiles, .. pipes.Select(pipe => Start(pipe.Output, pipe.Stream))]);
            Array.ForEach(ofFiles, writer => writer.Finish(rows));
        });
        return rows;

        RowWriter Start(FrameOutput output, Stream stream)
        {
            // Standard output gets the input's kind.
            bool isNpy = output.Path is null ? reader is NpyRows : ExtensionOf(output.Path) == ".NPY";
            char separator = ExtensionOf(output.Path ?? inputPath) switch
            {
                ".CSV" => ',',
                ".TSV" => '\t',
                _ => ' ',
            };
            RowWriter writer = new(stream, output.Kind, output.Width, isNpy ? null : separator);
            writer.Start(reader.Count ?? 0);
            return writer;
        }
    }

    public void Dispose() => pipes.ForEach(pipe => pipe.Stream.Dispose());

    private static string? ExtensionOf(string? path) => Path.GetExtension(path)?.ToUpperInvariant();

    private static void RefuseTwins(FrameOutput[] outputs)
    {
        IEnumerable<FrameOutput[]> same = outputs
            .GroupBy(output => output.Path is null or "" ? output.Path : OutputTarget.Of(output.Path).FullPath)
            .Select(group => group.ToArray());
        if (same.FirstOrDefault(group => group.Length > 1) is [FrameOutput first, FrameOutput second, ..])
        {
            string place = first.Path ?? "standard output";
            throw new UserError($"{first.Flag} and {second.Flag} both go to {place}; give each a file of its own.");
        }
    }
}
