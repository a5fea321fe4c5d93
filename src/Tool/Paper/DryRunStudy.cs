using System.Xml.Linq;
using MeraGen.Tool.Pictures;
using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Paper;

/// <summary>Compares the frozen sets of the paper's dry run, at each p, with the default ones.</summary>
internal static class DryRunStudy
{
    private const int N = 1024;
    private const double FlipProbability = 0.055;
    private const double EbN0 = 2.5;

    public static void Run(Study study)
    {
        study.Section("The dry run", "This is the frame error rate of (1024, 512) under max-log, by the dry run's p.");
        double[] probabilities = study.Quick
            ? [0.055, 0.11, 0.24, 0.3]
            : [0.055, 0.11, 0.16, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3, 0.35];
        (Designs mera, Designs polar) = Study.ForBoth(family => MeasureDesigns(study, family, probabilities));
        study.Figure(
            "dry-run",
            "The frame error rate by the dry run's p",
            "Each level line is a default frozen set. A dry run does worse wherever its curve lies above that line.",
            columns: 2,
            Draw($"Bit flips at {FlipProbability}", probabilities, [mera, polar], rates => rates.Flips),
            Draw($"Gaussian noise at {EbN0} dB", probabilities, [mera, polar], rates => rates.Noise)
        );
        JudgeAgainstDefault(study, mera);
        JudgeAgainstErasure(study, mera);
    }

    private static Designs MeasureDesigns(Study study, CodeFamily family, double[] probabilities)
    {
        return new(family, Measure(study, new() { N = N, Family = family }), [.. probabilities.Select(DryRun)]);

        Rates DryRun(double probability)
        {
            CodeOptions options = new()
            {
                N = N,
                Family = family,
                Construction = ConstructionMethod.DryRun,
                DesignProbability = probability,
            };
            return Measure(study, options);
        }
    }

    private static Rates Measure(Study study, CodeOptions options)
    {
        Link link = study.Compile(options);
        Limits limits = study.Quick ? new(100, 100_000) : new(1000, 1_000_000);
        return new(
            study.Measure(link, ChannelKind.Bsc, FlipProbability, limits).Counts.Fer,
            study.Measure(link, ChannelKind.Awgn, EbN0, limits).Counts.Fer
        );
    }

    private static XElement Draw(string title, double[] probabilities, Designs[] families, Func<Rates, double> fer)
    {
        Chart chart = new(title, "The dry run's p", "Frame error rate (FER)", logarithmic: true);
        chart.Y.MinimumPadding = chart.Y.MaximumPadding = 0.1;
        foreach ((CodeFamily family, Rates byDefault, Rates[] dryRuns) in families)
        {
            string name = CurveLabels.Of(family);
            (double, double)[] level = [(probabilities[0], fer(byDefault)), (probabilities[^1], fer(byDefault))];
            chart.Line($"{name}, dry run", (int)family, family, probabilities.Zip(dryRuns.Select(fer)), markers: true);
            chart.Line($"{name}, default", (int)family, family, level);
        }

        return chart.Draw();
    }

    private static void JudgeAgainstDefault(Study study, Designs mera)
    {
        double onFlips = mera.DryRuns.Min(rates => rates.Flips) / mera.Default.Flips;
        double onNoise = mera.DryRuns.Min(rates => rates.Noise) / mera.Default.Noise;
        double atOwnProbability = mera.DryRuns[0].Flips / mera.Default.Flips;
        study.Judge(
            "The dry run is adequate, and a tailored set only slightly better",
            onFlips < 1.5 && onNoise < 1.5,
            $"At its best p, MERA (1024, 512) loses {onFlips:0.0} times as many frames to bit flips as the default set "
                + $"does, and {onNoise:0.0} times to Gaussian noise; 1.5 would count as slight. "
                + $"At the channel's own flip probability it loses {atOwnProbability:0} times as many."
        );
    }

    private static void JudgeAgainstErasure(Study study, Designs mera)
    {
        double byErasure = Measure(study, new() { N = N, DesignProbability = 0.5 }).Flips;
        int wins = mera.DryRuns.Count(rates => rates.Flips < byErasure);
        study.Judge(
            "On bit flips, the dry run beats the set for 50% erasure",
            wins,
            mera.DryRuns.Length,
            $"For {wins} of the {mera.DryRuns.Length} values of p tried; "
                + $"that set loses {ResultWriter.Rate(byErasure)} of the frames"
        );
    }

    /// <summary>The FER of one frozen set under bit flips and under Gaussian noise.</summary>
    private sealed record Rates(double Flips, double Noise);

    private sealed record Designs(CodeFamily Family, Rates Default, Rates[] DryRuns);
}
