namespace MeraGen.Lanes;

/// <summary>
/// A decoder that is waiting for its lanes: those for levels of 1, 2, 4, 8, and 16 or more sub-circuits.
/// </summary>
internal interface ILevelsJob
{
    int Run<TL1, TV1, TL2, TV2, TL4, TV4, TL8, TV8, TL16, TV16>(long workspace)
        where TL1 : struct, IArithmetic<TV1>
        where TV1 : struct
        where TL2 : struct, IArithmetic<TV2>
        where TV2 : struct
        where TL4 : struct, IArithmetic<TV4>
        where TV4 : struct
        where TL8 : struct, IArithmetic<TV8>
        where TV8 : struct
        where TL16 : struct, IArithmetic<TV16>
        where TV16 : struct;
}

/// <summary>A loop that is waiting for the widest lanes.</summary>
internal interface IVectorJob
{
    void Run<TL, TV>()
        where TL : struct, IArithmetic<TV>
        where TV : struct;
}

/// <summary>
/// A step that is waiting for the lanes of a level, and may shuffle them. Without vectors, it has a plain loop of its
/// own.
/// </summary>
internal interface IPathJob
{
    void RunScalar();

#if NET
    void Run<TL, TV>()
        where TL : struct, IPathLanes<TV>
        where TV : struct;
#endif
}
