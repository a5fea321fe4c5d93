namespace MeraGen.Messages;

/// <summary>The order and sense of coded bits in a signal. A block is the frames that are interleaved; a batch is coded in one call.</summary>
internal sealed class Wire(int n, int interleave, bool msbFirst, bool inverted)
{
    private const int Lanes = 64;

    public int Interleave => interleave;

    public bool Inverted => inverted;

    public int BlockBits => interleave * n;

    /// <summary>Whole blocks that fill whole bytes, so that only the last batch is padded.</summary>
    public int BatchFrames { get; } = Enumerable.Range(1, Lanes).Select(blocks => blocks * interleave).First(frames => frames + interleave > Lanes && frames * n % 8 == 0);

    public static int BitsPerValue(SignalFormat format) => format switch
    {
        SignalFormat.Bits => 1,
        SignalFormat.Int8 => 8,
        _ => 32,
    };

    /// <summary>The place in the signal of a frame's first bit. The others follow every <see cref="Interleave"/> places.</summary>
    public int Start(int frame) => frame / interleave * BlockBits + frame % interleave;

    /// <summary>Converts a byte of hard bits between the wire's convention and ours, either way.</summary>
    public byte Translate(byte bits) =>
        (byte)((msbFirst ? (byte)((bits * 0x80200802UL & 0x0884422110UL) * 0x0101010101UL >> 32) : bits) ^ (inverted ? 0xFF : 0));
}
