using MeraGen.Decoding.Llrs;
using MeraGen.Reference;

namespace MeraGen.Tests;

/// <summary>The confidence of docs/decoding.md, from the paths of the reference. It takes no frame with a tie.</summary>
internal sealed class ConfidenceByDefinition(CodeDefinition code, double[] llrs)
{
    private readonly ReferenceEncoder encoder = new(code);
    private readonly StoppingRule rule = new(code, llrs);
    private readonly int crcBits = Crc.Of(code.Crc).Bits;

    public double Value()
    {
        int paths = rule.Stages.First(paths => paths == code.ListSize || Stops(Run(paths)));
        ListRun final = Run(paths);
        if (final.Passing.Count == 0)
        {
            return 0;
        }

        Survivor result = final.Passing[0];
        bool[] codeword = encoder.Encode(encoder.PayloadOf(result.Inputs)[..code.K]);
        double cost = llrs.Where((llr, i) => llr < 0 != codeword[i]).Sum(Math.Abs);
        bool isClean = cost == 0 && code.Metric == DecodingMetric.MaxLog;
        bool isOfSC = isClean || (paths == 1 && (code.ListSize == 1 || crcBits >= 16));
        double odds = isOfSC
            ? Ahead(Run(1), perFrozen: 1)
            : Ahead(final, code.Metric == DecodingMetric.MaxLog ? 0.75 : 1);

        double entropy = llrs.Sum(llr =>
            Math.Log2(1 + Math.Exp(-Math.Abs(llr))) + Math.Abs(llr) / Math.Log(2) / (1 + Math.Exp(Math.Abs(llr)))
        );
        bool isWeak = code.N - entropy < code.K + Math.Min(Math.Sqrt(code.N) / 2, (code.N - code.K) / 4.0);
        if (isWeak)
        {
            double allWords = llrs.Sum(llr => Math.Log(1 + Math.Exp(-Math.Abs(llr))));
            odds = Math.Max(odds, Math.Exp(cost + allWords) * Math.Pow(2, code.K - code.N));
        }

        bool hasFade = HasFade();
        double discount = hasFade && crcBits < 16 ? 1 : Math.Pow(2, -crcBits);
        return Math.Min(1 / (1 + odds), hasFade || isWeak ? Locally(result, discount) : 1);
    }

    private static double OfOthers(ListRun run) =>
        run.Passing.Skip(1).Sum(path => Math.Exp(run.Passing[0].Cost - path.Cost));

    /// <summary>Rounding decides a frame at the limit, so FadeTests holds this check to its definition apart.</summary>
    private unsafe bool HasFade()
    {
        fixed (float* floats = Array.ConvertAll(llrs, llr => (float)llr))
        fixed (byte* scratch = new byte[FadeCheck.ScratchBytes(code.N)])
        {
            return FadeCheck.Finds<Plain<float>>(floats, code.N, (long)scratch);
        }
    }

    private bool Stops(ListRun run) => run.Passing.Count > 0 && rule.Accepts(run.Passing[0], run.Dropped);

    private double Ahead(ListRun run, double perFrozen) =>
        OfOthers(run)
        + run.Dropped.Sum(path =>
            Math.Exp(run.Passing[0].Cost - path.Cost) * Math.Pow(2, -crcBits - perFrozen * (path.Checks - crcBits))
        );

    private double Locally(Survivor result, double discount)
    {
        double confidence = 1 / (1 + discount * ExcessAlong(result.Inputs));
        foreach (
            ListRun run in rule
                .Stages.Skip(1)
                .TakeWhile(_ => confidence < 0.9999)
                .Select(Run)
                .Where(run => run.Passing.Count > 0)
        )
        {
            double excess =
                run.Dropped.Chunk(run.Paths)
                    .Aggregate(1.0, (product, fork) => product * (1 + fork.Sum(path => path.Odds))) - 1;
            double ofStage =
                1
                / (
                    1
                    + OfOthers(run)
                    + discount * excess * run.Survivors.Sum(path => Math.Exp(run.Passing[0].Cost - path.Cost))
                );
            confidence = run.Passing[0].Inputs.SequenceEqual(result.Inputs) ? ofStage : Math.Min(0.5, 1 - ofStage);
        }

        return confidence;
    }

    /// <summary>SC along the result, by max-log. Where the result is not the likelier, the odds count as even.</summary>
    private double ExcessAlong(bool[] inputs)
    {
        CodeOptions maxLog = new()
        {
            N = code.N,
            K = code.K,
            Family = code.Family,
            Boundary = code.Boundary,
            Crc = code.Crc,
        };
        Level root = Level.Start(new(maxLog, (code.Punctured, code.Frozen)), llrs);
        double product = 1;
        for (int wire = 0; wire < code.End; root = root.Append([inputs[wire++]]))
        {
            (double zero, double one) = root.CostsOfNextInput();
            product *= code.IsFrozen(wire) ? 1 : 1 + Math.Min(1, Math.Exp(inputs[wire] ? one - zero : zero - one));
        }

        return product - 1;
    }

    private ListRun Run(int paths)
    {
        var (survivors, dropped) = ListDecoder.Decode(code, llrs, paths);
        return new(
            paths,
            survivors,
            survivors.FindAll(path => encoder.HasValidCrc(encoder.PayloadOf(path.Inputs))),
            dropped
        );
    }
}

internal sealed record ListRun(int Paths, List<Survivor> Survivors, List<Survivor> Passing, List<DroppedPath> Dropped);
