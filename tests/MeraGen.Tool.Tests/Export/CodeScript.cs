using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>A script for tests/Boards/vectors.c.</summary>
internal sealed class CodeScript(CodeDefinition code, ulong fingerprint) : Script(() => CExport.Of(code, "link", []))
{
    protected override string Program => code.Crc == CrcKind.None ? "vectors.c" : "-DHAS_SENDER vectors.c";

    protected override uint[] Greeting => [(uint)(fingerprint >> 32), (uint)fingerprint];

    public void Encode(byte[] message, byte[] codeword)
    {
        Call('E', message);
        Expect(codeword);
    }

    public void Decode(sbyte[] llrs, bool isValid, byte[] message, bool byList = false)
    {
        Decodes = true;
        Call(byList ? 'L' : 'D', llrs.Select(llr => (byte)llr));
        Expect(isValid ? 1u : 0);
        Expect(message);
        Expect(0);
    }

    /// <summary>The frames lie in the signal with no gap, also where N is no multiple of 8.</summary>
    public void Send(byte[] data, uint name, byte[] signal, int frames)
    {
        Call('S', [checked((byte)data.Length), .. BitConverter.GetBytes(name), .. data]);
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

    public override string ToString() =>
        $"({code.N}, {code.K}), {code.Family}, {code.Boundary}, {code.Crc}, list {code.ListSize}";
}
