using MeraGen.Tool.Pictures;

namespace MeraGen.Benchmarks;

/// <summary>
/// Draws FER against time for one size of short packet. A curve joins the list sizes of one decoder and CRC.
/// </summary>
internal static class ShortCodePicture
{
    public static string Draw(Measurement[] lists, Measurement ldpc)
    {
        CodeDefinition code = ldpc.Link.Code;
        string title = $"{code.K} message bits in {code.N}, Gaussian noise at {ldpc.EbN0} dB";
        Chart chart = new(title, "Time for a frame (µs)", "Frame error rate (FER)", true, logarithmicX: true);
        chart.X.MinimumPadding = chart.Y.MinimumPadding = chart.Y.MaximumPadding = 0.08;
        chart.X.MaximumPadding = 0.15;
        int colour = 0;
        foreach (IGrouping<CrcKind, Measurement> same in lists.GroupBy(item => item.Link.Code.Crc))
        {
            string crc = $"CRC-{Crc.Of(same.Key).Bits}";
            chart.Line($"MeraGen, {crc}", colour, CodeFamily.Mera, same.Select(item => At(item.Own)), markers: true);
            chart.Line($"AFF3CT polar, {crc}", colour, CodeFamily.Polar, same.Select(item => At(item.Peer)), true);
            foreach (Measurement item in same.Where(item => item.Link.Code.ListSize > 1))
            {
                (double time, double fer) = At(item.Own);
                chart.Note(time, fer, $"{item.Link.Code.ListSize}", colour, onTheRight: true);
            }

            colour++;
        }

        chart.Dots("AFF3CT, CCSDS LDPC", Chart.Black, [At(ldpc.Peer)], size: 4.5);
        return Svg.Grid(1, [chart.Draw()]);
    }

    private static (double Microseconds, double Fer) At(Figures figures) => (figures.Microseconds, figures.Fer!.Value);
}
