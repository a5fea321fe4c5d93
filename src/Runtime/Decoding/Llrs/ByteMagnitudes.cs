using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Decoding.Llrs;

/// <summary>The magnitudes of signed bytes.</summary>
internal readonly unsafe struct ByteMagnitudes(sbyte* values) : IValues
{
    [MethodImpl(Jit.Inline)]
    TV IValues.At<TL, TV>(nint index) => default(TL).Magnitude(default(TL).Load((long)(values + index)));
}

/// <summary>How far apart the magnitudes of two runs of signed bytes are.</summary>
internal readonly unsafe struct MagnitudeGaps(sbyte* first, sbyte* second) : IValues
{
    [MethodImpl(Jit.Inline)]
    TV IValues.At<TL, TV>(nint index)
    {
        TL lanes = default;
        TV one = lanes.Magnitude(lanes.Load((long)(first + index)));
        TV other = lanes.Magnitude(lanes.Load((long)(second + index)));
        return lanes.Magnitude(lanes.Normalize(one, other));
    }
}
