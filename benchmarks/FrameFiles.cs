using System.Text;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Commands;
using MeraGen.Tool.Files;

namespace MeraGen.Benchmarks;

/// <summary>Times <c>meragen frames decode</c> from one file to another, against the batch decoder on the same frames.</summary>
internal static class FrameFiles
{
    public const string Group = "frames";

    private const int N = 1024;

    /// <summary>It makes half a gigabyte, against which loading the codec does not count.</summary>
    private const int Copies = 128;

    public static IEnumerable<string> Run()
    {
        yield return "| Code, order and threads | Mb/s | Share of the batch's speed on one thread |\n| --- | --- | --- |";
        DirectoryInfo folder = Directory.CreateTempSubdirectory("meragen");
        (string input, string output) = (
            Path.Combine(folder.FullName, "llrs.npy"),
            Path.Combine(folder.FullName, "bits.npy")
        );
        (ICodec, string)[] codes =
        [
            (CodecCompiler.Compile(new CodeDefinition(new() { N = N })), "--n 1024"),
            (Signals.Code, "--n 1024 --k 496 --crc 16 --list-size 8"),
        ];
        foreach ((ICodec codec, string flags) in codes)
        {
            Workload work = Shares.WorkloadOf(codec, 2.25);
            Shares.Job batch = new(work.Generated(Method.BatchOfBytes), Workload.Frames);
            foreach ((bool isByColumns, int threads) in new[] { (false, 1), (false, 2), (true, 2) })
            {
                Save(input, [.. work.Bytes.ToArray().Select(llr => (byte)llr)], isByColumns);
                string[] line =
                [
                    "frames",
                    "decode",
                    input,
                    "--output",
                    output,
                    "--force",
                    .. $"{flags} --threads {threads}".Split(' '),
                ];
                Shares.Job tool = new(() => Decode(line), Copies * Workload.Frames);
                yield return Shares.Row(
                    $"{flags}, {(isByColumns ? "Fortran" : "C")}, {threads}",
                    tool,
                    batch,
                    (long)tool.Count * codec.Definition.K
                );
            }
        }

        folder.Delete(recursive: true);
    }

    private static void Save(string path, byte[] frames, bool isByColumns)
    {
        string header = Encoding.Latin1.GetString(NpyOutput.Header("|i1", Copies * Workload.Frames, N));
        using FileStream file = File.Create(path);
        file.Write(
            Encoding.Latin1.GetBytes(isByColumns ? header.Replace("False", "True ", StringComparison.Ordinal) : header)
        );
        IEnumerable<byte[]> pieces = isByColumns
            ? Enumerable
                .Range(0, N)
                .Select(column =>
                    Enumerable.Range(0, Workload.Frames).Select(row => frames[row * N + column]).ToArray()
                )
            : [frames];
        foreach (byte[] piece in pieces.SelectMany(piece => Enumerable.Repeat(piece, Copies)))
        {
            file.Write(piece);
        }

        file.Flush(flushToDisk: true);
    }

    private static void Decode(string[] line)
    {
        using StringWriter error = new();
        Terminal terminal = new(
            TextWriter.Null,
            error,
            () => Stream.Null,
            () => Stream.Null,
            Environment.GetEnvironmentVariable,
            IsInteractive: false
        );
        if (Cli.RunAsync(line, terminal, CancellationToken.None).GetAwaiter().GetResult() != 0)
        {
            throw new InvalidOperationException(error.ToString());
        }
    }
}
