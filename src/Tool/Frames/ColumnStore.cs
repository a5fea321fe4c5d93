using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MeraGen.Lanes;

namespace MeraGen.Tool.Frames;

/// <summary>Gives the rows of an array that is stored by columns, as in Fortran and MATLAB.</summary>
internal sealed class ColumnStore
{
    /// <summary>Each column of a block takes a seek, so a block has many rows.</summary>
    private const int BlockBytes = 16 << 20;

    /// <summary>Squares of this side fill whole vectors at any width.</summary>
    private const int Tile = 64;

    private readonly Stream file;
    private readonly CancellationToken stop;
    private readonly long start;
    private readonly long count;
    private readonly int width;
    private readonly int valueBytes;
    private readonly int stride;
    private readonly byte[] block;
    private long blockStart;
    private long blockEnd;

    public ColumnStore(Stream file, long count, RowShape shape, int valueBytes, CancellationToken stop)
    {
        this.stop = stop;
        (this.file, this.count, this.valueBytes, width, start) = (file, count, valueBytes, shape.Width, file.Position);
        Int128 claimed = (Int128)count * width * valueBytes;
        if (file.Length - start != claimed)
        {
            throw shape.Wrong($"the array has {file.Length - start} bytes, but its header gives {claimed}");
        }

        // A stride of a power of two would put all the columns in one set of the cache.
        stride = (int)Math.Min(count, (BlockBytes / width / valueBytes / Tile | 1) * Tile);
        block = new byte[stride * width * valueBytes];
    }

    /// <summary>Writes some rows from the given one on, which follows the last call's, and returns their number.</summary>
    public int Read(long first, Span<byte> target)
    {
        stop.ThrowIfCancellationRequested();
        if (first == blockEnd)
        {
            (blockStart, blockEnd) = (first, Math.Min(count, first + stride));
            for (int column = 0; column < width; column++)
            {
                file.Position = start + (column * count + first) * valueBytes;
                file.ReadExactly(block, column * stride * valueBytes, (int)(blockEnd - first) * valueBytes);
            }
        }

        int rows = (int)Math.Min(blockEnd - first, target.Length / width / valueBytes);

        // These are the types that vectors have. They only move the bits.
        Action<Span<byte>, int, int> transpose = valueBytes switch
        {
            1 => Transpose<byte>,
            2 => Transpose<ushort>,
            4 => Transpose<float>,
            _ => Transpose<double>,
        };
        transpose(target, (int)(first - blockStart), rows);
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Transpose<T>(Span<byte> target, int first, int rows)
        where T : unmanaged
    {
        ReadOnlySpan<T> from = MemoryMarshal.Cast<byte, T>(block.AsSpan())[first..];
        Span<T> to = MemoryMarshal.Cast<byte, T>(target)[..(rows * width)];
        (int tiledRows, int tiledColumns) = (rows / Tile * Tile, width / Tile * Tile);
        fixed (
            T* source = from,
                values = to
        )
        {
            for (int row = 0; row < tiledRows; row += Tile)
            {
                Transposer<T>.Transpose(
                    (long)(source + row),
                    stride * sizeof(T),
                    tiledColumns,
                    Tile,
                    (long)(values + row * width),
                    width * sizeof(T)
                );
            }
        }

        for (int row = 0; row < rows; row++)
        {
            for (int column = row < tiledRows ? tiledColumns : 0; column < width; column++)
            {
                to[row * width + column] = from[column * stride + row];
            }
        }
    }
}
