using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>
/// Scales a frame of bytes down for the 8-bit decoders. Too large a scale saturates their costs, and too small a one
/// rounds the weak LLRs to zero. The true size of an LLR where a code starts to work follows from its rate, so the
/// frame's own scale does not matter.
/// </summary>
internal static unsafe class ByteScaling
{
    /// <summary>Factors are in 256ths.</summary>
    public const int One = 256;

    /// <summary>The steps that a faded frame keeps for its weak LLRs.</summary>
    private const int WeakSteps = 16;

    /// <summary>
    /// Returns a frame's factor, and what its magnitudes are like. The <paramref name="hint"/> starts at 0 and passes from
    /// frame to frame. It spares a frame like the one before a second pass, and never changes a result.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int FactorFor(sbyte* llrs, int n, int k, ref int hint, out ByteSurvey magnitudes)
    {
        magnitudes = ByteSurvey.Of(llrs, n, hint);
        int factor = FactorByMean(magnitudes, n, k);
        if (factor < One)
        {
            factor = RaiseForWeakLlrs(factor, llrs, n, k, magnitudes, ref hint);
        }

        // Two costs of 128 would wrap, and this factor changes no other magnitude.
        return magnitudes.Largest > sbyte.MaxValue ? Math.Min(factor, One - 1) : factor;
    }

    /// <summary>
    /// Whether rounding to bytes has left a frame enough steps for the LLRs that decide it. Under fading and dense QAM,
    /// those can be a thousand times weaker than the rest.
    /// </summary>
    public static bool Resolves(sbyte* llrs, int n, int k)
    {
        const int LeastSteps = 16;
        double redundancy = 1 - (double)k / n;
        double leastShare = 1 - redundancy * Math.Sqrt(redundancy);
        return ClippedSum(llrs, n, LeastSteps) >= leastShare * LeastSteps * n;
    }

    [MethodImpl(Jit.Inline)]
    public static void Scale(sbyte* llrs, int count, int factor, sbyte* values)
    {
        if (factor == One)
        {
            Loops<byte>.Write(new Unscaled(llrs), count, (byte*)values);
        }
        else
        {
            Loops<byte>.Write(new Scaled(llrs, factor), count, (byte*)values);
        }
    }

    /// <summary>The factor for Gaussian noise, at which costs saturate only at odds of about e^-35.</summary>
    [MethodImpl(Jit.Inline)]
    private static int FactorByMean(ByteSurvey magnitudes, int n, int k)
    {
        // With hard decisions every error costs in full, which would put a floor under long codes. They also lose
        // nothing to rounding.
        uint wantedSum = (uint)(4 * n + (magnitudes.IsNearlyHard(n) ? 14 : 36) * k);
        return magnitudes.Sum <= wantedSum ? One : Odd((int)(wantedSum * One / magnitudes.Sum));
    }

    /// <summary>
    /// Under fading, strong LLRs set the mean and weak ones decide the frame. So this finds the level that nearly all
    /// LLRs reach, and keeps <see cref="WeakSteps"/> for those below it. "Nearly all" means that, clipped at the level,
    /// they average 1 − (1 − rate)² of it; that was best from rate 1/16 to 15/16, for BPSK to 256-QAM.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static int RaiseForWeakLlrs(int factor, sbyte* llrs, int n, int k, ByteSurvey magnitudes, ref int hint)
    {
        double redundancy = 1 - (double)k / n;
        double leastShare = 1 - redundancy * redundancy;

        // Gaussian noise and hard decisions pass at this first level, and keep their factor.
        int level = Math.Min(WeakSteps * One / factor, (int)(7 * magnitudes.Sum / (10 * (uint)n)));

        // What nearly all LLRs reach at a higher level, they reach at this one.
        if (hint >= level && magnitudes.ClippedSum >= leastShare * hint * n)
        {
            return factor;
        }

        hint = level + level / 8 + 1;
        uint clipped = ClippedSum(llrs, n, level);
        return clipped >= leastShare * level * n ? factor : LowerLevel(factor, llrs, n, level, clipped, leastShare);
    }

    /// <summary>The factor for the first level, from the given one down, that nearly all LLRs reach.</summary>
    [MethodImpl(Jit.Hot)]
    private static int LowerLevel(int factor, sbyte* llrs, int n, int level, uint clipped, double leastShare)
    {
        // Erasures lose nothing at any scale.
        uint unerased = ClippedSum(llrs, n, 1);
        while (clipped < leastShare * level * unerased)
        {
            level = level * 3 / 4;
            if (level <= WeakSteps)
            {
                return One;
            }

            factor = Odd(WeakSteps * One / level);
            clipped = ClippedSum(llrs, n, level);
        }

        return factor;
    }

    /// <summary>An odd factor almost never puts a product half way, where rounding up would favour zeros.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Odd(int factor) => factor | 1;

    [MethodImpl(Jit.Hot)]
    public static uint ClippedSum(sbyte* llrs, int n, int level) => Loops<byte>.Sum(new Clipped(llrs, level), n);

    private readonly struct Clipped(sbyte* llrs, int level) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index)
        {
            TL lanes = default;
            return lanes.Either(lanes.Magnitude(lanes.Load((long)(llrs + index))), lanes.Splat(level));
        }
    }

    private readonly struct Unscaled(sbyte* llrs) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).Load((long)(llrs + index));
    }

    private readonly struct Scaled(sbyte* llrs, int factor) : IValues
    {
        [MethodImpl(Jit.Inline)]
        TV IValues.At<TL, TV>(nint index) => default(TL).Scale(default(TL).Load((long)(llrs + index)), factor);
    }
}
