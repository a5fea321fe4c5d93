using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>Calls for tests/Boards/vectors.c to make, with what it must print.</summary>
internal sealed class Script(CodeDefinition code, ulong fingerprint)
{
    private readonly Lazy<CExport> export = new(() => CExport.Of(code, "link", []));
    private readonly List<byte> calls = [];
    private readonly List<string> expected = [];
    private bool decodes;

    public void Encode(byte[] message, byte[] codeword)
    {
        calls.AddRange([(byte)'E', .. message]);
        Expect(codeword);
    }

    public void Decode(sbyte[] llrs, bool isValid, byte[] message)
    {
        decodes = true;
        calls.AddRange([(byte)'D', .. llrs.Select(llr => (byte)llr)]);
        Expect(isValid ? 1u : 0);
        Expect(message);
        Expect(0);
    }

    /// <summary>The frames lie in the signal with no gap, also where N is no multiple of 8.</summary>
    public void Send(byte[] data, uint name, byte[] signal, int frames)
    {
        calls.AddRange([(byte)'S', checked((byte)data.Length), .. BitConverter.GetBytes(name), .. data]);
        Expect((uint)frames);
        foreach (int frame in Enumerable.Range(0, frames).Reverse().Append(0))
        {
            byte[] bits = new byte[code.CodewordBytes];
            for (int i = 0, at = frame * code.N; i < code.N; i++, at++)
            {
                bits[i / 8] |= (byte)((signal[at / 8] >> at % 8 & 1) << i % 8);
            }

            Expect(bits);
        }
    }

    /// <summary>Runs each script on each board, in folders under the given one.</summary>
    public static void CheckAll(IEnumerable<Board> boards, IEnumerable<Script> scripts, string folder) =>
        Parallel.ForEach(
            scripts.SelectMany(script => boards.Select(board => (Script: script, Board: board))),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount },
            (run, _, index) => run.Script.Check(run.Board, Path.Combine(folder, $"{index}"))
        );

    private void Check(Board board, string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "link.h"), export.Value.Header);
        File.WriteAllText(Path.Combine(folder, "link.c"), export.Value.Source);
        File.WriteAllLines(Path.Combine(folder, "script.inc"), calls.Select(value => $"{value},"));
        string defines = $"{(decodes ? "" : "-DLINK_NO_DECODER")} {(code.Crc == CrcKind.None ? "" : "-DHAS_SENDER")}";
        var selfTests = Enumerable.Repeat($"{1:X8}", decodes ? 3 : 1);
        string[] printed = board.Run(folder, defines);
        Assert.True(
            printed.SequenceEqual([
                .. $"{fingerprint:X16}".Chunk(8).Select(half => new string(half)),
                .. selfTests,
                .. expected,
            ]),
            $"{board.Compiler} gets ({code.N}, {code.K}) wrong."
        );
    }

    private void Expect(uint number) => expected.Add($"{number:X8}");

    private void Expect(byte[] bytes) => expected.AddRange(bytes.Chunk(32).Select(line => Convert.ToHexString(line)));
}
