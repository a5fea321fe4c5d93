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

    public byte[] Header(long? sampleBytes)
    {
        long count = (sampleBytes ?? 0) / SampleFormat.Of(format).UnitBytes;
        string text = $"{{'descr': '{Type}', 'fortran_order': False, 'shape': ({count},), }}";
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
