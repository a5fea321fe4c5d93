using MeraGen.Framing;
using MeraGen.Packets;

namespace MeraGen.Synchronization;

/// <summary>
/// What both ends agree on, apart from how samples are stored: the code, the order of its bits, and the packets.
/// </summary>
internal sealed class Wire(ICheckedCodec codec, int version, int interleave)
{
    private const int HistoryFrames = 256;

    public ICheckedCodec Codec => codec;

    public BlockLayout Layout { get; } = new(codec.Definition.N, interleave, isScrambled: version > 1);

    public PacketFormat Packets { get; } = new(codec.Definition.K, version);

    /// <summary>How far a receiver goes back from a lock.</summary>
    public int HistoryBlocks => Math.Max(2, Layout.BlocksFor(Math.Max(HistoryFrames, 4 * Packets.Frames)));

    /// <summary>
    /// Where a block starts, if a packet starts at one of the frames of a block that was taken to start at
    /// <paramref name="assumed"/>. In format 1, interleaved frames still decode a few samples off, as their neighbours;
    /// the packet's number tells which it is.
    /// </summary>
    public long TrueStart(long assumed, int frame, Packet packet) =>
        Layout.IsScrambled ? assumed : assumed + frame - (long)packet.Number * Packets.Frames % Layout.Interleave;
}
