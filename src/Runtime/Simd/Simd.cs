using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;
#else
using System.Numerics;
#endif

namespace MeraGen;

/// <summary>What generated decoders use of this processor. Results do not depend on it.</summary>
public static class Simd
{
#if !NET
    /// <summary>Mono claims to accelerate vectors, but runs most decoders several times slower with them.</summary>
    private static readonly int PortableBytes =
        Vector.IsHardwareAccelerated && Vector<byte>.Count <= 32 && Type.GetType("Mono.RuntimeStructs") is null
            ? Vector<byte>.Count
            : 0;
#endif

    /// <summary>The width of their vectors: 512, 256 or 128, or 0 on the scalar path.</summary>
    public static int VectorBits => 8 * GroupBytes;

    /// <summary>The width of the hardware intrinsics, which all decoders use.</summary>
    internal static int VectorBytes
    {
        [MethodImpl(Jit.Inline)]
        get =>
#if NET
            Vector512.IsHardwareAccelerated && Avx512BW.IsSupported ? 64
            : Vector256.IsHardwareAccelerated && Avx2.IsSupported ? 32
            : Sse2.IsSupported || AdvSimd.Arm64.IsSupported || PackedSimd.IsSupported ? 16
            :
#endif
            0;
    }

    /// <summary>
    /// The width for max-log SC, which without intrinsics can still use <c>Vector&lt;T&gt;</c>.
    /// </summary>
    internal static int GroupBytes
    {
        [MethodImpl(Jit.Inline)]
        get =>
#if NET
            VectorBytes;
#else
            PortableBytes;
#endif
    }
}
