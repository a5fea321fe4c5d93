using System.Runtime.CompilerServices;
using MeraGen.CompilerServices;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// The odds of the paths that SC dropped on the way to a result. The unrolled decoder skips their costs, but they
/// can all be found at once afterwards, in the workspace behind the turned channel.
/// </summary>
internal static unsafe class SCOdds<TProgram>
    where TProgram : struct, ICodeProgram
{
    /// <summary>A path whose odds are below 2 to minus this is left out.</summary>
    public const int NegligibleBits = 24;

    /// <summary>Given <paramref name="local"/> odds, it adds each fork to those and returns them.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Against(TurnedChannel<TProgram> channel, LocalOdds* local = null)
    {
        if (channel.IsContradicted)
        {
            return double.PositiveInfinity;
        }

        double odds =
            default(TProgram).Family == CodeFamily.Mera
                ? AllPhases<TProgram, MeraButterfly>.Odds(channel.Address, channel.Cost, channel.Steps, local)
                : AllPhases<TProgram, PolarButterfly>.Odds(channel.Address, channel.Cost, channel.Steps, local);
        return local == null ? odds : local->Against(finalPaths: 1);
    }
}
