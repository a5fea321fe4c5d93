namespace MeraGen.Tool.Export;

/// <summary>What the templates need to know of a CRC.</summary>
internal static class CCrc
{
    public static Dictionary<string, object> Values(CrcKind kind)
    {
        Crc crc = Crc.Of(kind);
        int digits = (crc.Bits + 3) / 4;
        uint residue = Enumerable.Repeat(false, crc.Bits).Aggregate(crc.FinalXor, crc.Append);
        return new()
        {
            ["HasCrc"] = crc.Bits > 0,
            ["AndCrc"] = crc.Bits > 0 ? " and its CRC" : "",
            ["CrcBits"] = crc.Bits,
            ["CrcType"] = crc.Bits > 16 ? "uint32_t" : "uint16_t",
            ["CrcPolynomial"] = CTemplate.Hex(crc.Divisor >> 1, digits),
            ["CrcInitial"] = CTemplate.Hex(crc.Initial, digits),
            ["CrcFinalXor"] = CTemplate.Hex(crc.FinalXor, digits),
            ["CrcResidue"] = CTemplate.Hex(residue, digits),
        };
    }
}
