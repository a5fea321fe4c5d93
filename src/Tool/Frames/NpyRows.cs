using System.Runtime.InteropServices;
using MeraGen.Samples;

namespace MeraGen.Tool.Frames;

/// <summary>The rows of a .npy array of real numbers, in either order and either byte order.</summary>
internal sealed class NpyRows : RowReader
{
    private const int LongestHeader = 1 << 17;

    private readonly FrameInput input;
    private readonly RowShape shape;
    private readonly SampleFormat type;
    private readonly long count;
    private readonly ColumnStore? columns;
    private long done;

    /// <summary>The values as the file has them, and the start of a row that a pipe has not finished.</summary>
    private byte[] stored = [];
    private byte[] unfinished = [];

    public NpyRows(FrameInput input, RowShape shape)
    {
        (this.input, this.shape) = (input, shape);
        NpyArray array = ReadHeader();
        type = NpyType.Of(array.Type, shape);
        count = array.Shape switch
        {
            [long values] when values == shape.Width => 1,
            [long values] when values % shape.Width == 0 => throw shape.Wrong(
                $"the array has one dimension of {values}, but {shape.Wanted}; save it as reshape(-1, {shape.Width})"
            ),
            [long values] => throw shape.WrongLength(1, values, ""),
            [long rows, long values] when values == shape.Width => rows,
            [long rows, long values] => throw shape.WrongLength(1, values, rows == shape.Width ? Transposed : ""),
            _ => throw shape.Wrong(
                $"the array has {array.Shape.Length} dimensions; save it as reshape(-1, {shape.Width})"
            ),
        };
        columns = array.IsByColumns ? new(input.AsFile(), count, shape, type.ValueBytes, input.Stop) : null;
    }

    public override long? Count => count;

    public override bool GivesBytes => type.ValueBytes == 1;

    private int RowBytes => shape.Width * type.ValueBytes;

    public override int Read(Span<byte> values)
    {
        int wanted = (int)Math.Min(count - done, values.Length / shape.Width / (GivesBytes ? 1 : sizeof(float)));
        if (wanted == 0)
        {
            // A second array would be lost without a word. The columns' store has checked the length itself.
            return columns is not null || input.ReadByte() < 0 ? 0 : throw shape.Wrong("more data follows the array");
        }

        stored = GivesBytes || stored.Length >= wanted * RowBytes ? stored : new byte[wanted * RowBytes];
        Span<byte> target = (GivesBytes ? values : stored)[..(wanted * RowBytes)];
        int rows = columns?.Read(done, target) ?? ReadByRows(target);
        if (!GivesBytes)
        {
            Span<float> floats = MemoryMarshal.Cast<byte, float>(values)[..(rows * shape.Width)];
            SampleReader.ReadFloats(type, target[..(rows * RowBytes)], floats);
        }

        done += rows;
        return rows;
    }

    private NpyArray ReadHeader()
    {
        byte[] start = new byte[NpyHeader.SizeBytes];
        try
        {
            input.ReadExactly(start);
            long length = NpyHeader.LengthOf(start);
            if (length < start.Length || length > LongestHeader)
            {
                throw shape.Wrong($"the .npy header is broken: it claims {length} bytes");
            }

            byte[] header = [.. start, .. new byte[length - start.Length]];
            input.ReadExactly(header.AsSpan(start.Length));
            return NpyHeader.ArrayOf(header);
        }
        catch (EndOfStreamException)
        {
            throw shape.Wrong("the file ends within its .npy header");
        }
        catch (InvalidDataException error)
        {
            throw new UserError($"{shape.Place}: {error.Message}");
        }
    }

    private int ReadByRows(Span<byte> target)
    {
        unfinished.CopyTo(target);
        int needed = (input.IsPipe ? RowBytes : target.Length) - unfinished.Length;
        int bytes =
            unfinished.Length + input.ReadAtLeast(target[unfinished.Length..], needed, throwOnEndOfStream: false);
        int rows = bytes / RowBytes;
        unfinished = target[(rows * RowBytes)..bytes].ToArray();
        return rows > 0 || input.IsStopped
            ? rows
            : throw shape.WrongAt(
                done + 1,
                bytes / type.ValueBytes + 1,
                $"the array ends here, but its header gives {count} rows"
            );
    }
}
