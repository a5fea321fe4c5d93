using MeraGen.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Confidence;

/// <summary>
/// A family's step from the children's tables at one phase to their parent's at two, when all earlier inputs are 0. A
/// table's entries are vectors of 16-bit costs, side by side.
/// </summary>
internal interface IButterfly
{
    int Entries { get; }

    /// <summary>Table number q of a sub-circuit is that of phase q less this.</summary>
    int Lag { get; }

    /// <summary>The size of the sub-circuits whose tables come straight from the channel.</summary>
    int FirstSize { get; }

    /// <summary>Makes table q of each of those sub-circuits, from a 16-bit LLR for each wire.</summary>
    void Start<TProgram, TL, TV>(long channel, long tables, int q)
        where TProgram : struct, ICodeProgram
        where TL : struct, IArithmetic<TV>
        where TV : struct;

    /// <summary>Replaces table q of the even and the odd child by their parent's tables 2q and 2q + 1.</summary>
    void Combine<TL, TV, TStore>(long even, long odd)
        where TL : struct, IArithmetic<TV>
        where TV : struct
        where TStore : struct, IPhaseStore<TV>;
}
