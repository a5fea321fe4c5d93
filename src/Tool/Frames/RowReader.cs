using MeraGen.Samples;

namespace MeraGen.Tool.Frames;

/// <summary>What each row of an input must hold.</summary>
/// <param name="Place">The input's name, for errors.</param>
/// <param name="Width">The values in a row.</param>
/// <param name="AreBits">Whether those are a message's bits, and not LLRs.</param>
internal sealed record RowShape(string Place, int Width, bool AreBits)
{
    public string Wanted => AreBits ? $"a message has K = {Width} bits" : $"a frame has N = {Width} LLRs";

    public UserError Wrong(string cause) => new($"{Place}: {cause}.");

    /// <summary>Both count from 1.</summary>
    public UserError WrongAt(long row, long column, string cause) =>
        new($"{Place}, row {row}, column {column}: {cause}.");

    /// <summary>The column is the first that is missing or too many.</summary>
    public UserError WrongLength(long row, long values, string hint) =>
        WrongAt(
            row,
            Math.Min(values, Width) + 1,
            $"the row has {values} value{(values == 1 ? "" : "s")}, but {Wanted}{hint}"
        );
}

/// <summary>Reads an array with a frame in each row, some rows at a time.</summary>
internal abstract class RowReader
{
    protected const string Transposed = ". The array seems transposed; put each frame in a row";

    /// <summary>Null if only the end will tell.</summary>
    public virtual long? Count => null;

    /// <summary>Whether each value is read as a signed byte, and not as a float.</summary>
    public virtual bool GivesBytes => false;

    /// <summary>The content decides the kind, whatever the file's name.</summary>
    public static RowReader Open(FrameInput input, RowShape shape, Action<string> warn)
    {
        if (input.StartsWith(NpyHeader.Magic))
        {
            return new NpyRows(input, shape);
        }

        string? other =
            input.StartsWith("PK\u0003\u0004"u8) ? "a zip archive, such as .npz or .xlsx; save one array as .npy or CSV"
            : input.StartsWith([0x1F, 0x8B]) ? "compressed; pipe it through gzip -dc"
            : input.StartsWith("MATLAB "u8) || input.StartsWith("Octave-1-"u8)
                ? "a binary workspace; use save -ascii or writematrix"
            : null;
        return other is null ? new TextRows(input, shape, warn) : throw shape.Wrong("this is " + other);
    }

    /// <summary>
    /// Reads whole rows, and returns their number, which is 0 only at the end. It does not wait for more while it has
    /// some from a pipe.
    /// </summary>
    public abstract int Read(Span<byte> values);
}
