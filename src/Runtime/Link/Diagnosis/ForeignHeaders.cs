using System.Text;

namespace MeraGen.Diagnosis;

/// <summary>Knows the first bytes of files that samples come in, and that a receiver does not read.</summary>
internal static class ForeignHeaders
{
    private static readonly (string Start, string Kind)[] Known =
    [
        (".snd", "a Sun AU file"),
        ("FORM", "an AIFF file"),
        ("caff", "a CAF file"),
        ("RIFX", "a big-endian WAV file"),
        ("riff", "a Wave64 file"),
        ("fLaC", "a FLAC file"),
        ("OggS", "an Ogg file"),
        ("ID3", "an MP3 file"),
        ("MATLAB", "a MATLAB file"),
        ("\u0089HDF", "an HDF5 file"),
        ("PK\u0003\u0004", "a zip archive, such as an .npz file"),
        ("\u001F\u008B\u0008", "a gzip file"),
    ];

    public static string? KindOf(ReadOnlySpan<byte> bytes)
    {
        StringBuilder start = new();
        foreach (byte value in bytes.Slice(0, Math.Min(bytes.Length, 8)))
        {
            start.Append((char)value);
        }

        return Array.Find(Known, header => start.ToString().StartsWith(header.Start, StringComparison.Ordinal)).Kind;
    }
}
