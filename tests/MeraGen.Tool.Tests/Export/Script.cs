using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>Calls for a program of tests/Boards to make, with what it must print.</summary>
internal abstract class Script(Func<CExport> makeExport)
{
    private readonly Lazy<CExport> export = new(makeExport);
    private readonly List<byte> calls = [];
    private readonly List<string> expected = [];

    protected bool Decodes { get; set; }

    /// <summary>The program's file and its defines.</summary>
    protected abstract string Program { get; }

    /// <summary>What the program prints before its self-tests.</summary>
    protected virtual uint[] Greeting => [];

    /// <summary>Runs each script on each board, in folders under the given one.</summary>
    public static void CheckAll(IEnumerable<Board> boards, IEnumerable<Script> scripts, string folder) =>
        Parallel.ForEach(
            scripts.SelectMany(script => boards.Select(board => (Script: script, Board: board))),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            (run, _, index) => run.Script.Check(run.Board, Path.Combine(folder, $"{index}"))
        );

    protected void Call(char letter, IEnumerable<byte> arguments) => calls.AddRange([(byte)letter, .. arguments]);

    protected void Expect(uint number) => expected.Add($"{number:X8}");

    protected void Expect(byte[] bytes) => expected.AddRange(bytes.Chunk(32).Select(line => Convert.ToHexString(line)));

    private void Check(Board board, string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "link.h"), export.Value.Header);
        File.WriteAllText(Path.Combine(folder, "link.c"), export.Value.Source);
        File.WriteAllLines(Path.Combine(folder, "script.inc"), calls.Select(value => $"{value},"));
        uint[] opening = [.. Greeting, .. Enumerable.Repeat(1u, Decodes ? 3 : 1)];
        string[] wanted = [.. opening.Select(number => $"{number:X8}"), .. expected];
        string[] printed = board.Run(folder, $"{(Decodes ? "" : "-DLINK_NO_DECODER")} {Program}");
        int right = printed.AsSpan().CommonPrefixLength(wanted);
        Assert.True(printed.SequenceEqual(wanted), $"{board.Compiler} gets line {right} of {this} wrong.");
    }
}
