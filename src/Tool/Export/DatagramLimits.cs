using MeraGen.Datagrams;

namespace MeraGen.Tool.Export;

/// <summary>The datagrams that an export sends and receives.</summary>
internal sealed record DatagramLimits(int MaxBytes, CodeRate LowestRate, int ListSize, CrcKind Crc, bool HasMarker)
{
    /// <summary>The search for a header has 16 sums of 16 bits for each four of its LLRs, at any alignment.</summary>
    private const int HeaderSearchBytes = 2 * Header.LongestBytes * 16 * sizeof(short) + 3;

    public IEnumerable<CodeRate> Rates => Enum.GetValues<CodeRate>().Where(rate => rate >= LowestRate);

    public BurstFormat Format => new(new(Crc, ListSize), HasMarker);

    public Header Longest => new(MaxBytes, LowestRate);

    /// <summary>The length and the rate of each datagram.</summary>
    public IEnumerable<Header> Headers =>
        Enumerable.Range(0, MaxBytes + 1).SelectMany(length => Rates.Select(rate => new Header(length, rate)));

    /// <summary>A higher rate may not repeat wires, and so can need a larger circuit than the longest body.</summary>
    public CList List =>
        new(new(CodeFamily.Mera), Rates.Max(rate => BodyOf(new(MaxBytes, rate)).Code.Size), ListSize, Crc);

    public int WorkspaceBytes => Math.Max(List.WorkspaceBytes, HeaderSearchBytes);

    public IEnumerable<string> Flags =>
        [
            "--datagrams",
            $"--max-bytes {MaxBytes}",
            $"--lowest-rate {Names.Rates[(int)LowestRate]}",
            $"--list-size {ListSize}",
            $"--crc {Names.Of(Crc)}",
            .. HasMarker ? ["--marker"] : (string[])[],
        ];

    public BodyCode BodyOf(Header header) =>
        new(header.PayloadBytes, header.BodyBytes(MeraGen.Crc.Of(Crc).Bits), Crc, ListSize);
}
