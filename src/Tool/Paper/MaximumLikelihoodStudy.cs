using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

/// <summary>Shows how much SC gives away on the erasure channel, where the best decoder is practical.</summary>
internal static class MaximumLikelihoodStudy
{
    private const double Capacity = 0.5;
    private const double ComparedFer = 0.02;

    public static void Run(Study study)
    {
        study.Section(
            "Maximum likelihood on erasures",
            "These are the default frozen sets. Maximum likelihood (ML) counts every frame that is not determined as "
                + "lost; successive cancellation (SC) guesses."
        );
        int[] sizes = study.Quick ? [256] : [256, 1024];
        Decoders[][] bySize =
        [
            .. sizes.Select(n => Array.ConvertAll(Study.Families, family => Measure(study, n, family))),
        ];
        study.Figure(
            "maximum-likelihood",
            "Maximum likelihood beside successive cancellation",
            "The gap between the two colours is what SC gives away, and what a list can win back.",
            columns: sizes.Length,
            bySize.Select(both => ErrorRatePlot.Draw([.. both.SelectMany(family => family.Rows)], ErrorRate.Fer))
        );

        Decoders[] longest = bySize[^1];
        string crossings = string.Join("; ", longest.Select(family => family.Summary));
        study.Judge(
            "Maximum likelihood comes much closer to capacity",
            longest.Count(family => Capacity - family.MlCrossing < 0.75 * (Capacity - family.ScCrossing)),
            longest.Length,
            $"At N = {sizes[^1]}, {ComparedFer:0%} of frames are lost at these erasure probabilities, "
                + $"with capacity at {Capacity}: {crossings}. A quarter of the gap counts as much."
        );
    }

    private static Decoders Measure(Study study, int n, CodeFamily family)
    {
        Link link = study.Compile(new() { N = n, Family = family });
        double floor = study.Quick ? 1e-2 : 1e-3;
        Limits limits = new(study.Limits.Errors, study.Limits.Frames / 10);
        return new(family, CurveOf(link), CurveOf(new(link.Codec, DecoderKind.Ml, link.Construction)));

        ResultRow[] CurveOf(Link decoder) => study.Curve(decoder, ChannelKind.Bec, Capacity, -0.01, floor, limits);
    }

    private sealed record Decoders(CodeFamily Family, ResultRow[] Sc, ResultRow[] Ml)
    {
        public IEnumerable<ResultRow> Rows => Sc.Concat(Ml);

        public double ScCrossing => Sc.Crossing(ComparedFer);

        public double MlCrossing => Ml.Crossing(ComparedFer);

        public string Summary => $"{CurveLabels.Of(Family)} {MlCrossing:0.000} (ML) and {ScCrossing:0.000} (SC)";
    }
}
