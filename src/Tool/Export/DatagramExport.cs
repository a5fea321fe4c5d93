using MeraGen.Datagrams;

namespace MeraGen.Tool.Export;

/// <summary>The sender and receiver of datagrams as C.</summary>
internal static class DatagramExport
{
    /// <summary>With a 16-bit int, no array is larger.</summary>
    private const int LargestSmallArray = short.MaxValue;

    public static CExport Of(DatagramLimits limits, string name, CancellationToken cancellation = default)
    {
        CList list = limits.List;
        Dictionary<string, object> values = new([
            .. OfFormat(limits, name),
            .. OfRanks(limits, cancellation),
            .. CCrc.Values(limits.Crc),
            .. list.Values(limits.WorkspaceBytes),
            .. new DatagramSelfTest(limits).Values(cancellation),
            new("MostCodewordBytes", list.Wires / 8),
            new("ReceiverThatFits", ReceiverThatFits(limits)),
        ]);
        CTemplate template = new(name, values);
        return new(template.Fill("datagram-header"), template.Fill("datagram-source"));
    }

    /// <summary>Flags whose workspace can exist with a 16-bit int, or nothing if these are such.</summary>
    private static string ReceiverThatFits(DatagramLimits limits)
    {
        if (Fits(limits))
        {
            return "";
        }

        int paths = Falling(limits.ListSize)
            .FirstOrDefault(size => int.IsPow2(size) && Fits(limits with { ListSize = size }));
        int bytes = Falling(limits.MaxBytes).First(length => Fits(limits with { MaxBytes = length }));
        return (paths > 0 ? $"--list-size {paths} or " : "") + $"--max-bytes {bytes}";

        static bool Fits(DatagramLimits fewer) => fewer.WorkspaceBytes <= LargestSmallArray;

        static IEnumerable<int> Falling(int first) => Enumerable.Range(1, first).Reverse();
    }

    private static Dictionary<string, object> OfFormat(DatagramLimits limits, string name)
    {
        BurstFormat format = limits.Format;
        return new()
        {
            ["Command"] = CTemplate.Command(name, limits.Flags),
            ["MaxPayloadBytes"] = limits.MaxBytes,
            ["MaxBurstBytes"] = format.Bytes(limits.Longest),
            ["WorkspaceBytes"] = limits.WorkspaceBytes,
            ["LongestPayload"] = BodyCodec.MostPayloadBytes,
            ["LowestRate"] = Names.Rates[(int)limits.LowestRate],
            ["LowestRateNumber"] = (int)limits.LowestRate,
            ["HasMarker"] = limits.HasMarker,
            ["MarkerWords"] = limits.HasMarker ? "a marker" : "no marker",
            ["MarkerBytes"] = format.Marker.Length,
            ["Marker"] = TableOf(format.Marker.ToArray()),
            ["HeaderWords"] = TableOf(Header.Basis(), perRow: Header.LongestBytes),
            ["IsSystematic"] = false,
            ["RunsCircuit"] = true,
        };
    }

    private static Dictionary<string, object> OfRanks(DatagramLimits limits, CancellationToken cancellation)
    {
        PackedRanks ranks = new();
        int fittingBytes = 0;
        foreach (Header[] ofLength in limits.Headers.Chunk(limits.Rates.Count()))
        {
            cancellation.ThrowIfCancellationRequested();
            Array.ForEach(ofLength, header => ranks.Add(limits.BodyOf(header)));
            fittingBytes = ranks.Bytes <= LargestSmallArray ? ofLength[0].PayloadBytes : fittingBytes;
        }

        (int Mother, byte[] Table)[] tables = [.. ranks.Tables];
        IEnumerable<int> directory = tables.SelectMany(entry => new[] { entry.Mother, entry.Table.Length });
        return new()
        {
            ["Mothers"] = CTemplate.Table(directory, digits: 4),
            ["Ranks"] = TableOf(tables.SelectMany(entry => entry.Table)),
            ["RankBytes"] = ranks.Bytes,
            ["SenderThatFits"] = fittingBytes == limits.MaxBytes ? "" : $"--max-bytes {fittingBytes}",
        };
    }

    private static string TableOf(IEnumerable<byte> bytes, int? perRow = null) =>
        CTemplate.Table(bytes.Select(value => (int)value), digits: 2, perRow);
}
