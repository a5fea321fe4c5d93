using MeraGen.Tool.Results;

namespace MeraGen.Tool.Commands;

/// <summary>Reads <c>--points</c>: numbers and START:STEP:END ranges, with commas between.</summary>
internal static class PointList
{
    private const int Most = 1000;

    public static double[] Parse(string text, ChannelKind channel)
    {
        // Adding zero turns -0 into 0, which would otherwise draw other noise.
        double[] points =
        [
            .. text.Split(',').SelectMany(item => Expand(item, text)).Take(Most + 1).Select(point => point + 0),
        ];
        string? problem =
            points.Length > Most
                ? $"there are more than {Most} points"
                : points.Select(point => Channels.Refuse(channel, point)).FirstOrDefault(cause => cause is not null);
        return problem is null ? [.. points.Distinct()] : throw new UserError($"--points: {problem}.", isUsage: true);
    }

    private static IEnumerable<double> Expand(string item, string text) =>
        item.Split(':').Select(Numbers.Real).ToArray() switch
        {
            [{ } point] => [point],
            [{ } start, { } step, { } end] when step != 0 && (end - start) / step >= 0 => Enumerable
                .Range(0, (int)Math.Min(Most, (end - start) / step + 1e-9) + 1)
                .Select(index => Math.Round(start + index * step, 12)),
            _ => throw new UserError(
                $"--points is '{text}', but must be a list such as 1.5,2.0, or START:STEP:END such as 1:0.25:3.",
                isUsage: true
            ),
        };
}
