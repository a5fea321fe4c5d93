using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics.X86;
#endif

namespace MeraGen.Lanes;

/// <summary>
/// Asks for memory that a loop will read soon. A processor does that by itself only within a page. The address need not
/// be valid.
/// </summary>
internal static unsafe class Prefetch
{
    private const int Page = 4096;

    [MethodImpl(Jit.Inline)]
    public static void PageAfter<T>(in T value)
    {
#if NET
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(ref Unsafe.AsRef(in value)) + Page);
        }
#endif
    }
}
