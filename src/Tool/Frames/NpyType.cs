using MeraGen.Samples;

namespace MeraGen.Tool.Frames;

/// <summary>The types of NumPy that a row may have.</summary>
internal static class NpyType
{
    /// <summary>An unsigned array holds bits, and no other value reads as 0 or 1 when it is taken as signed.</summary>
    public static SampleFormat Of(string name, RowShape shape) =>
        name.TrimStart('<', '>', '|', '=') switch
        {
            ['b' or 'u', ..] when !shape.AreBits => throw shape.Wrong(
                "the array has no sign, but an LLR is positive for 0 and negative for 1; for hard bits, save 1.0 - 2 * bits"
            ),
            ("b1" or "i1" or "i2" or "i4" or "i8" or "u1" or "u2" or "u4" or "u8" or "f2" or "f4" or "f8")
            and [char kind, char bytes] => new(kind == 'f' ? ValueKind.Float : ValueKind.Signed, bytes - '0')
            {
                IsBigEndian = name[0] == '>',
            },
            _ => throw shape.Wrong(
                $"the array has the type '{string.Concat(name.Take(16))}'; save real numbers, such as float32"
            ),
        };
}
