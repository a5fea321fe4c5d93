using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace MeraGen.Lanes;

/// <summary>
/// Transposes matrices of 1-, 2-, 4- or 8-byte values, whose sides are powers of two or multiples of 16.
/// </summary>
internal static unsafe class Transposer<T>
    where T : unmanaged
{
    [MethodImpl(Jit.Hot)]
    public static void Transpose(long source, long sourceStride, int rows, int columns, long target, long targetStride)
    {
#if NET
        int width = columns * sizeof(T) < 16 ? 0 : Math.Min(Simd.VectorBytes, rows * sizeof(T));
        if (Simd.VectorBytes == 64 && width == 64)
        {
            InBlocks<Lanes512<T, T>, Vector512<T>>(source, sourceStride, rows, columns, target, targetStride);
            return;
        }

        if (Simd.VectorBytes >= 32 && width == 32)
        {
            InBlocks<Lanes256<T, T, B32>, Vector256<T>>(source, sourceStride, rows, columns, target, targetStride);
            return;
        }

        if (Simd.VectorBytes >= 16 && width == 16)
        {
            InBlocks<Lanes128<T, T, B16, B16>, Vector128<T>>(source, sourceStride, rows, columns, target, targetStride);
            return;
        }
#endif
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                ((T*)(target + column * targetStride))[row] = ((T*)(source + row * sourceStride))[column];
            }
        }
    }

#if NET
    /// <summary>
    /// Each 128-bit part of the vectors transposes a square of its own, by zipping once for each bit of its side.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static void InBlocks<TL, TV>(
        long source,
        long sourceStride,
        int rows,
        int columns,
        long target,
        long targetStride
    )
        where TL : struct, IShuffles<TV>
        where TV : struct
    {
        TL lanes = default;
        int side = 16 / sizeof(T);
        long partStride = side * sourceStride;
        byte* scratch = stackalloc byte[17 * WorkspaceLayout.WidestVector];
        long half = (long)scratch + WorkspaceLayout.WidestVector - 1 & -WorkspaceLayout.WidestVector;
        for (long row = 0; row < rows; row += lanes.Stride / sizeof(T))
        {
            for (long column = 0; column < columns; column += side)
            {
                long from = source + row * sourceStride + column * sizeof(T);
                long to = target + column * targetStride + row * sizeof(T);
                if (side == 2)
                {
                    TV a = lanes.LoadParts(from, partStride);
                    TV b = lanes.LoadParts(from + sourceStride, partStride);
                    lanes.Store(to, lanes.ZipLow(a, b));
                    lanes.Store(to + targetStride, lanes.ZipHigh(a, b));
                }
                else if (side == 4)
                {
                    ZipFour<TL, TV>(from, sourceStride, partStride, to, targetStride);
                }
                else if (side == 8)
                {
                    ZipEight<TL, TV>(from, sourceStride, partStride, to, targetStride);
                }
                else
                {
                    ZipSixteen<TL, TV>(from, sourceStride, partStride, half, to, targetStride);
                }
            }
        }
    }

    /// <summary>Zips in two rounds of four, through the 16 vectors at <paramref name="half"/>.</summary>
    [MethodImpl(Jit.Inline)]
    private static void ZipSixteen<TL, TV>(long from, long apart, long partStride, long half, long to, long stride)
        where TL : struct, IShuffles<TV>
        where TV : struct
    {
        TL lanes = default;
        long quarter = 4 * lanes.Stride;
        for (int i = 0; i < 4; i++)
        {
            ZipFour<TL, TV>(from + i * apart, 4 * apart, partStride, half + i * quarter, lanes.Stride);
        }

        for (int i = 0; i < 4; i++)
        {
            long at = half + i * lanes.Stride;
            ZipFour<TL, TV>(
                lanes.Load(at),
                lanes.Load(at + quarter),
                lanes.Load(at + 2 * quarter),
                lanes.Load(at + 3 * quarter),
                to + 4 * i * stride,
                stride
            );
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void ZipEight<TL, TV>(long from, long apart, long partStride, long to, long stride)
        where TL : struct, IShuffles<TV>
        where TV : struct
    {
        TL lanes = default;
        long lower = from + 4 * apart;
        TV a = lanes.LoadParts(from, partStride);
        TV e = lanes.LoadParts(lower, partStride);
        TV b = lanes.LoadParts(from + apart, partStride);
        TV f = lanes.LoadParts(lower + apart, partStride);
        TV c = lanes.LoadParts(from + 2 * apart, partStride);
        TV g = lanes.LoadParts(lower + 2 * apart, partStride);
        TV d = lanes.LoadParts(from + 3 * apart, partStride);
        TV h = lanes.LoadParts(lower + 3 * apart, partStride);
        ZipFour<TL, TV>(lanes.ZipLow(a, e), lanes.ZipLow(b, f), lanes.ZipLow(c, g), lanes.ZipLow(d, h), to, stride);
        ZipFour<TL, TV>(
            lanes.ZipHigh(a, e),
            lanes.ZipHigh(b, f),
            lanes.ZipHigh(c, g),
            lanes.ZipHigh(d, h),
            to + 4 * stride,
            stride
        );
    }

    [MethodImpl(Jit.Inline)]
    private static void ZipFour<TL, TV>(long from, long apart, long partStride, long to, long stride)
        where TL : struct, IShuffles<TV>
        where TV : struct
    {
        TL lanes = default;
        TV a = lanes.LoadParts(from, partStride);
        TV b = lanes.LoadParts(from + apart, partStride);
        ZipFour<TL, TV>(
            a,
            b,
            lanes.LoadParts(from + 2 * apart, partStride),
            lanes.LoadParts(from + 3 * apart, partStride),
            to,
            stride
        );
    }

    [MethodImpl(Jit.Inline)]
    private static void ZipFour<TL, TV>(TV a, TV b, TV c, TV d, long to, long stride)
        where TL : struct, IShuffles<TV>
        where TV : struct
    {
        TL lanes = default;
        TV lowAc = lanes.ZipLow(a, c);
        TV highAc = lanes.ZipHigh(a, c);
        TV lowBd = lanes.ZipLow(b, d);
        TV highBd = lanes.ZipHigh(b, d);
        lanes.Store(to, lanes.ZipLow(lowAc, lowBd));
        lanes.Store(to + stride, lanes.ZipHigh(lowAc, lowBd));
        lanes.Store(to + 2 * stride, lanes.ZipLow(highAc, highBd));
        lanes.Store(to + 3 * stride, lanes.ZipHigh(highAc, highBd));
    }
#endif
}
