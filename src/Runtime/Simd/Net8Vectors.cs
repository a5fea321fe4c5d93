#if NET && !NET10_0_OR_GREATER
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace MeraGen;

/// <summary>
/// The vector methods of .NET 10 that .NET 8 lacks, for the types and processors that the lanes use. No other file
/// tells the two apart.
/// </summary>
internal static class Net8Vectors
{
    extension(Vector128)
    {
        [MethodImpl(Jit.Inline)]
        public static Vector128<T> AddSaturate<T>(Vector128<T> a, Vector128<T> b) =>
            typeof(T) == typeof(byte) ? Add(a.AsByte(), b.AsByte()).As<byte, T>()
            : typeof(T) == typeof(ushort) ? Add(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
            : typeof(T) == typeof(sbyte) ? Add(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
            : Add(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector128<T> SubtractSaturate<T>(Vector128<T> a, Vector128<T> b) =>
            typeof(T) == typeof(sbyte)
                ? Subtract(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
                : Subtract(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector128<T> MinNative<T>(Vector128<T> a, Vector128<T> b) => Vector128.Min(a, b);

        [MethodImpl(Jit.Inline)]
        public static Vector128<T> MaxNative<T>(Vector128<T> a, Vector128<T> b) => Vector128.Max(a, b);

        [MethodImpl(Jit.Inline)]
        public static Vector128<byte> ShuffleNative(Vector128<byte> values, Vector128<byte> indices) =>
            Ssse3.IsSupported ? Ssse3.Shuffle(values, indices)
            : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.VectorTableLookup(values, indices)
            : Vector128.Shuffle(values, indices);
    }

    extension(Vector256)
    {
        [MethodImpl(Jit.Inline)]
        public static Vector256<T> AddSaturate<T>(Vector256<T> a, Vector256<T> b) =>
            typeof(T) == typeof(byte) ? Avx2.AddSaturate(a.AsByte(), b.AsByte()).As<byte, T>()
            : typeof(T) == typeof(ushort) ? Avx2.AddSaturate(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
            : typeof(T) == typeof(sbyte) ? Avx2.AddSaturate(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
            : Avx2.AddSaturate(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector256<T> SubtractSaturate<T>(Vector256<T> a, Vector256<T> b) =>
            typeof(T) == typeof(sbyte)
                ? Avx2.SubtractSaturate(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
                : Avx2.SubtractSaturate(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector256<T> MinNative<T>(Vector256<T> a, Vector256<T> b) => Vector256.Min(a, b);

        [MethodImpl(Jit.Inline)]
        public static Vector256<T> MaxNative<T>(Vector256<T> a, Vector256<T> b) => Vector256.Max(a, b);
    }

    extension(Vector512)
    {
        [MethodImpl(Jit.Inline)]
        public static Vector512<T> AddSaturate<T>(Vector512<T> a, Vector512<T> b) =>
            typeof(T) == typeof(byte) ? Avx512BW.AddSaturate(a.AsByte(), b.AsByte()).As<byte, T>()
            : typeof(T) == typeof(ushort) ? Avx512BW.AddSaturate(a.AsUInt16(), b.AsUInt16()).As<ushort, T>()
            : typeof(T) == typeof(sbyte) ? Avx512BW.AddSaturate(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
            : Avx512BW.AddSaturate(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector512<T> SubtractSaturate<T>(Vector512<T> a, Vector512<T> b) =>
            typeof(T) == typeof(sbyte)
                ? Avx512BW.SubtractSaturate(a.AsSByte(), b.AsSByte()).As<sbyte, T>()
                : Avx512BW.SubtractSaturate(a.AsInt16(), b.AsInt16()).As<short, T>();

        [MethodImpl(Jit.Inline)]
        public static Vector512<T> MinNative<T>(Vector512<T> a, Vector512<T> b) => Vector512.Min(a, b);

        [MethodImpl(Jit.Inline)]
        public static Vector512<T> MaxNative<T>(Vector512<T> a, Vector512<T> b) => Vector512.Max(a, b);

        [MethodImpl(Jit.Inline)]
        public static Vector512<ushort> ShuffleNative(Vector512<ushort> values, Vector512<ushort> indices) =>
            Avx512BW.PermuteVar32x16(values, indices);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<byte> Add(Vector128<byte> a, Vector128<byte> b) =>
        Sse2.IsSupported ? Sse2.AddSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.AddSaturate(a, b)
        : PackedSimd.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector128<ushort> Add(Vector128<ushort> a, Vector128<ushort> b) =>
        Sse2.IsSupported ? Sse2.AddSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.AddSaturate(a, b)
        : PackedSimd.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector128<sbyte> Add(Vector128<sbyte> a, Vector128<sbyte> b) =>
        Sse2.IsSupported ? Sse2.AddSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.AddSaturate(a, b)
        : PackedSimd.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector128<short> Add(Vector128<short> a, Vector128<short> b) =>
        Sse2.IsSupported ? Sse2.AddSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.AddSaturate(a, b)
        : PackedSimd.AddSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector128<sbyte> Subtract(Vector128<sbyte> a, Vector128<sbyte> b) =>
        Sse2.IsSupported ? Sse2.SubtractSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.SubtractSaturate(a, b)
        : PackedSimd.SubtractSaturate(a, b);

    [MethodImpl(Jit.Inline)]
    private static Vector128<short> Subtract(Vector128<short> a, Vector128<short> b) =>
        Sse2.IsSupported ? Sse2.SubtractSaturate(a, b)
        : AdvSimd.IsSupported ? AdvSimd.SubtractSaturate(a, b)
        : PackedSimd.SubtractSaturate(a, b);
}

/// <summary>Each width needs a class of its own for a property, which has no parameters to tell it apart.</summary>
internal static class Net8Indices128
{
    extension<T>(Vector128<T>)
    {
        public static Vector128<T> Indices
        {
            [MethodImpl(Jit.Inline)]
            get =>
                typeof(T) == typeof(byte)
                    ? Vector128.Create((byte)0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15).As<byte, T>()
                : typeof(T) == typeof(ushort) ? Vector128.Create((ushort)0, 1, 2, 3, 4, 5, 6, 7).As<ushort, T>()
                : Vector128.Create(0, 1, 2, 3).As<int, T>();
        }
    }
}

internal static class Net8Indices256
{
    extension<T>(Vector256<T>)
    {
        public static Vector256<T> Indices
        {
            [MethodImpl(Jit.Inline)]
            get =>
                typeof(T) == typeof(byte)
                    ? Vector256
                        .Create(0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110, 0x1F1E1D1C1B1A1918)
                        .As<long, T>()
                : typeof(T) == typeof(ushort)
                    ? Vector256.Create((ushort)0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15).As<ushort, T>()
                : Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7).As<int, T>();
        }
    }
}

internal static class Net8Indices512
{
    extension<T>(Vector512<T>)
    {
        public static Vector512<T> Indices
        {
            [MethodImpl(Jit.Inline)]
            get =>
                typeof(T) == typeof(ushort)
                    ? Vector512
                        .Create(
                            (ushort)0,
                            1,
                            2,
                            3,
                            4,
                            5,
                            6,
                            7,
                            8,
                            9,
                            10,
                            11,
                            12,
                            13,
                            14,
                            15,
                            16,
                            17,
                            18,
                            19,
                            20,
                            21,
                            22,
                            23,
                            24,
                            25,
                            26,
                            27,
                            28,
                            29,
                            30,
                            31
                        )
                        .As<ushort, T>()
                    : Vector512.Create(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15).As<int, T>();
        }
    }
}
#endif
