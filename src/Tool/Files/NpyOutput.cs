using System.Text;
using MeraGen.Samples;

namespace MeraGen.Tool.Files;

/// <summary>An array of one dimension, in version 1.0 of NumPy's format.</summary>
internal sealed class NpyOutput(SignalFormat format) : ISampleFile
{
    /// <summary>With the ten bytes before it, the text ends on a multiple of 64, as the format asks.</summary>
    private const byte TextBytes = 118;

    public SignalFormat Format => format;

    private string Type =>
        format switch
        {
            SignalFormat.Unpacked => "|b1",
            SignalFormat.Bits or SignalFormat.UInt8 => "|u1",
            SignalFormat.Int8 => "|i1",
            SignalFormat.Int16 => "<i2",
            SignalFormat.Float32 => "<f4",
            SignalFormat.Float64 => "<f8",
            _ => "<c8",
        };

    public byte[] Header(long? sampleBytes) => Header(Type, (sampleBytes ?? 0) / SampleFormat.Of(format).UnitBytes);

    /// <summary>The header of any array in rows, which always has the same length.</summary>
    public static byte[] Header(string type, params long[] shape)
    {
        string sizes = shape is [long count] ? $"{count}," : string.Join(", ", shape);
        string text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({sizes}), }}";
        return
        [
            .. NpyHeader.Magic,
            1,
            0,
            TextBytes,
            0,
            .. Encoding.ASCII.GetBytes(text.PadRight(TextBytes - 1) + '\n'),
        ];
    }
}
