using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Lanes;

/// <summary>Vectors whose last bytes are set.</summary>
internal static unsafe class TailMask
{
    /// <summary>The compiler puts constant data in the assembly's image, where it never moves.</summary>
    // csharpier-ignore
    private static ReadOnlySpan<sbyte> ZerosThenOnes =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
        -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
        -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
        -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
    ];

    /// <summary>The address of a vector of <paramref name="stride"/> bytes, with the last few set.</summary>
    [MethodImpl(Jit.Inline)]
    public static long Of(nint setBytes, nint stride) =>
        (long)Unsafe.AsPointer(ref MemoryMarshal.GetReference(ZerosThenOnes))
        + WorkspaceLayout.WidestVector
        - stride
        + setBytes;
}
