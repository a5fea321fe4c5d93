using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

internal static class MaximumLikelihoodStudy
{
    private const double Compared = 0.02;

    public static void Run(Study study)
    {
        study.Section(
            "Maximum likelihood on erasures",
            "The default frozen sets. Maximum likelihood (ML) counts every frame that is not determined as lost; successive cancellation (SC) guesses."
        );
        int[] sizes = study.Quick ? [256] : [256, 1024];
        Dictionary<(int N, CodeFamily Family, DecoderKind Decoder), ResultRow[]> curves = [];
        foreach ((int n, CodeFamily family) in from n in sizes from family in Study.Families select (n, family))
        {
            Link link = study.Compile(new() { N = n, Family = family });
            foreach (Link variant in new[] { link, new(link.Codec, DecoderKind.Ml, link.Construction) })
            {
                curves[(n, family, variant.Decoder)] = study.Curve(
                    variant,
                    ChannelKind.Bec,
                    0.5,
                    -0.01,
                    study.Quick ? 1e-2 : 1e-3,
                    new(study.Limits.Errors, study.Limits.Frames / 10)
                );
            }
        }

        study.Figure(
            "maximum-likelihood",
            "Maximum likelihood beside successive cancellation",
            sizes.Length,
            sizes.Select(n =>
                ErrorRatePlot.Draw(
                    [.. curves.Where(curve => curve.Key.N == n).SelectMany(curve => curve.Value)],
                    ErrorRate.Fer
                )
            )
        );
        (CodeFamily Family, double Ml, double Sc)[] points =
        [
            .. Study.Families.Select(family =>
                (
                    family,
                    curves[(sizes[^1], family, DecoderKind.Ml)].Crossing(Compared),
                    curves[(sizes[^1], family, DecoderKind.Int8)].Crossing(Compared)
                )
            ),
        ];
        study.Judge(
            "Maximum likelihood comes much closer to capacity",
            points.Count(point => 0.5 - point.Ml < 0.75 * (0.5 - point.Sc)),
            points.Length,
            $"At N = {sizes[^1]}, {Compared:0%} of frames are lost at these erasure probabilities, with capacity at 0.5: {string.Join("; ", points.Select(point => $"{CurveLabels.Of(point.Family)} {point.Ml:0.000} (ML) and {point.Sc:0.000} (SC)"))}. A quarter of the gap counts as much."
        );
    }
}
