using MathNet.Numerics;
using MeraGen.Tool.Pictures;

namespace MeraGen.Tool.Paper;

/// <summary>Fits how the bound on the FER falls with the length, at a fixed rate on the erasure channel.</summary>
internal static class ScalingStudy
{
    private const double Rate = 0.35;

    public static void Run(Study study)
    {
        int[] sizes = [.. Enumerable.Range(8, study.Quick ? 5 : 8).Select(layers => 1 << layers)];
        Chart chart = new($"Rate {Rate} at 50% erasure, N = {sizes[0]} to {sizes[^1]}", "√N", "ln of the bound");
        (Decay mera, Decay polar) = Study.ForBoth(family => FitAndDraw(chart, family, sizes));
        study.Figure(
            "scaling",
            "The bound against the square root of N",
            "The dots are the bound at a fixed rate, and the lines the best fits of a − c√N. A steeper line is better.",
            columns: 1,
            chart.Draw()
        );

        Decay[] both = [mera, polar];
        study.Judge(
            "The bound falls like exp(−c√N)",
            both.Count(decay => Math.Abs(decay.FreePower - 0.5) < 0.1),
            both.Length,
            $"The lines fit with R² = {mera.RSquared:0.000} (MERA) and {polar.RSquared:0.000} (polar). "
                + $"With the power of N free, the four longest codes give {mera.FreePower:0.00} and "
                + $"{polar.FreePower:0.00}; within 0.1 of 0.5 counts as held."
        );
        study.Judge("c is larger for MERA", mera.C > polar.C, $"{mera.C:0.00} against {polar.C:0.00}.");
    }

    private static Decay FitAndDraw(Chart chart, CodeFamily family, int[] sizes)
    {
        double[] roots = [.. sizes.Select(n => Math.Sqrt(n))];
        double[] logBounds = [.. sizes.Select(n => LogOfBound(family, n))];
        (double intercept, double slope) = Fit.Line(roots, logBounds);
        double[] fitted = [.. roots.Select(root => intercept + slope * root)];

        chart.Dots(null, (int)family, roots.Zip(logBounds), size: 3.5);
        chart.Line($"{CurveLabels.Of(family)}, c = {-slope:0.00}", (int)family, family, roots.Zip(fitted));
        return new(-slope, GoodnessOfFit.RSquared(fitted, logBounds), FitPower(sizes[^4..], logBounds[^4..]));
    }

    /// <summary>The power β at which the bound falls like exp(−cN^β).</summary>
    private static double FitPower(int[] sizes, double[] logBounds) =>
        Fit.Line([.. sizes.Select(n => Math.Log(n))], [.. logBounds.Select(log => Math.Log(-log))]).B;

    /// <summary>The terms are summed relative to the largest, since the bound itself can underflow.</summary>
    private static double LogOfBound(CodeFamily family, int n)
    {
        Reliability reliability = Reliability.Erasure(family, n, PolarizationStudy.Erasure);
        double[] logs = [.. reliability.Order.Take((int)(Rate * n)).Select(position => reliability.Scores[position])];
        return logs[^1] + Math.Log(logs.Sum(log => Math.Exp(log - logs[^1])));
    }

    private sealed record Decay(double C, double RSquared, double FreePower);
}
