#if NET
using System.Runtime.Intrinsics;

namespace MeraGen.Lanes;

/// <summary>Gives a vector's contents 16 bytes at a time.</summary>
internal interface IParts
{
    Vector128<byte> At(int offset);
}

/// <summary>What a list needs to move its paths between lanes.</summary>
internal interface IPathLanes<TV> : IShuffles<TV>
    where TV : struct
{
    /// <summary>The bytes within which <see cref="Take"/> can move a value.</summary>
    int Reach { get; }

    bool Any(TV bits);

    /// <summary>The vector of the parts from offset <paramref name="start"/> on.</summary>
    TV Join<TParts>(TParts parts, int start)
        where TParts : struct, IParts;

    /// <summary>
    /// Reads <see cref="Reach"/> bytes, and repeats them across the vector. It is for slots that are wider than a
    /// vector.
    /// </summary>
    TV LoadSource(long address);

    /// <summary>
    /// Turns an offset for each byte into the form that <see cref="Take"/> needs, for a source at offset
    /// <paramref name="first"/>.
    /// </summary>
    TV Selector(TV offsets, int first);

    /// <summary>The bytes that the selector names, and zero for those outside this source.</summary>
    TV Take(TV source, TV selector);
}
#endif
