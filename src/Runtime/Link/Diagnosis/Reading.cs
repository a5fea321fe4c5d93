using MeraGen.Samples;

namespace MeraGen.Diagnosis;

/// <summary>A way to take samples from bytes: skip a few, and read the rest in a format.</summary>
/// <param name="Format">The format, never inverted.</param>
/// <param name="Slip">The bytes that are skipped, fewer than a sample has.</param>
/// <param name="Doubt">How far-fetched it is. Of readings that decode alike, the least doubtful is named.</param>
internal sealed record Reading(SampleFormat Format, int Slip, int Doubt)
{
    public const int MostSamples = 1 << 20;

    /// <summary>Whether options alone can ask for it.</summary>
    public bool IsNamed => Slip == 0 && Format.Name is not null;

    public void ReadInto(SampleBuffer buffer, ReadOnlySpan<byte> bytes, int mostSamples = MostSamples)
    {
        bytes = bytes.Slice(Math.Min(Slip, bytes.Length));
        int mostBytes = mostSamples / Format.SamplesPerUnit * Format.UnitBytes;
        buffer.Restart(Format);
        buffer.Append(bytes.Slice(0, Math.Min(bytes.Length, mostBytes)));
    }
}
