using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>Calls for tests/Boards/vectors.c to make, with what it must print.</summary>
internal sealed class Script
{
    private readonly CodeDefinition code;
    private readonly List<byte> calls = [];
    private readonly List<string> expected = [];
    private bool decodes;

    public Script(CodeDefinition code, ulong fingerprint)
    {
        this.code = code;
        Expect((uint)(fingerprint >> 32));
        Expect((uint)fingerprint);
    }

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

    public void Check(Board board, string folder)
    {
        var export = CExport.Of(code, "link", []);
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "link.h"), export.Header);
        File.WriteAllText(Path.Combine(folder, "link.c"), export.Source);
        File.WriteAllLines(Path.Combine(folder, "script.inc"), calls.Select(value => $"{value},"));
        string defines = $"{(decodes ? "" : "-DLINK_NO_DECODER")} {(code.Crc == CrcKind.None ? "" : "-DHAS_SENDER")}";
        Assert.Equal(expected, board.Run(folder, defines));
    }

    private void Expect(uint number) => expected.Add($"{number:X8}");

    private void Expect(byte[] bytes) => expected.AddRange(bytes.Chunk(32).Select(line => Convert.ToHexString(line)));
}
