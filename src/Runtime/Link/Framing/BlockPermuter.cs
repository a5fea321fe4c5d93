using System.Numerics;
using System.Runtime.CompilerServices;
using MeraGen.Lanes;

namespace MeraGen.Framing;

/// <summary>
/// Interleaves, permutes and whitens a group of blocks at once. Transposed, each block has a lane and each place a row,
/// so the same permutation of all blocks only moves whole vectors.
/// </summary>
internal sealed unsafe class BlockPermuter(BlockLayout layout)
{
    /// <summary>Each block waits this far past a power of two, so that they fall in different cache sets.</summary>
    private const int Line = WorkspaceLayout.WidestVector;

    private byte[] memory = [];

    public static int MostBlocks => Vector<byte>.Count;

    /// <summary>Whether so many blocks are faster as a group than one by one.</summary>
    public static bool Suits(int blocks) =>
        Simd.VectorBytes != 0 && Vector.IsHardwareAccelerated && blocks >= MostBlocks / 4;

    /// <summary>Turns blocks of samples without −128 into their frames, in place.</summary>
    [MethodImpl(Jit.Hot)]
    public void Unscramble(Span<sbyte> blocks)
    {
        int count = blocks.Length / layout.BlockBits;
        fixed (sbyte* samples = blocks)
        fixed (byte* room = RoomFor(layout.BlockBits))
        {
            Scratch scratch = new(room, layout.BlockBits);
            scratch.Load((byte*)samples, layout.BlockBits, count);
            Vector<sbyte>* places = (Vector<sbyte>*)scratch.Before;
            Vector<sbyte>* bit = (Vector<sbyte>*)scratch.After;
            for (int frame = 0; frame < layout.Interleave; frame++)
            {
                foreach (int entry in layout.EntriesOf(frame))
                {
                    Vector<sbyte> flip = Vector.AsVectorSByte(new Vector<int>(entry >> 31));
                    *bit++ = (places[entry & BlockLayout.PlaceMask] ^ flip) - flip;
                }
            }

            scratch.Store((byte*)samples, layout.BlockBits, count);
        }
    }

    /// <summary>Turns the codewords of blocks into packed bits, with each block starting on a byte.</summary>
    [MethodImpl(Jit.Hot)]
    public void Scramble(ReadOnlySpan<byte> codewords, Span<byte> blocks)
    {
        int codewordBytes = (layout.N + 7) / 8;
        int bytesBefore = layout.Interleave * codewordBytes;
        int count = codewords.Length / bytesBefore;
        fixed (byte* source = codewords)
        fixed (byte* target = blocks.Slice(0, count * layout.BlockBytes))
        fixed (byte* room = RoomFor(bytesBefore))
        fixed (int* allSources = layout.Sources)
        {
            Scratch scratch = new(room, bytesBefore);
            scratch.Load(source, bytesBefore, count);
            Vector<byte>* masks = stackalloc Vector<byte>[8];
            for (int bit = 0; bit < 8; bit++)
            {
                masks[bit] = new((byte)(1 << bit));
            }

            ReadOnlySpan<byte> whitening = layout.Whitening;
            for (int index = 0; index < whitening.Length; index++)
            {
                int* sources = allSources + 8 * index;
                Vector<byte> low = Bit(0) ^ Bit(1) ^ Bit(2) ^ Bit(3);
                Vector<byte> high = Bit(4) ^ Bit(5) ^ Bit(6) ^ Bit(7);
                scratch.After[index] = low ^ high ^ new Vector<byte>(whitening[index]);

                [MethodImpl(Jit.Inline)]
                Vector<byte> Bit(int bit)
                {
                    Vector<byte> isZero = Vector.Equals(
                        scratch.Before[sources[bit] >> 3] & masks[sources[bit] & 7],
                        default
                    );
                    return Vector.AndNot(new Vector<byte>((byte)(1 << bit)), isZero);
                }
            }

            scratch.Store(target, layout.BlockBytes, count);
        }
    }

    private byte[] RoomFor(int rows) =>
        memory = memory.Length < Scratch.BytesFor(rows) ? new byte[Scratch.BytesFor(rows)] : memory;

    /// <summary>
    /// Two areas, each of which holds the blocks in either form. The transposer takes only whole tiles, so others pass
    /// through an area where they have room to spare.
    /// </summary>
    private readonly struct Scratch
    {
        private readonly int stride;

        public Scratch(byte* room, int rows)
        {
            stride = WholeLines(rows) + Line;
            Before = (Vector<byte>*)((long)room + Line - 1 & -Line);
            After = Before + stride;
        }

        /// <summary>The rows as they are loaded.</summary>
        public Vector<byte>* Before { get; }

        /// <summary>The rows to store.</summary>
        public Vector<byte>* After { get; }

        public static int BytesFor(int rows) => 2 * MostBlocks * (WholeLines(rows) + Line) + Line;

        [MethodImpl(Jit.Hot)]
        public void Load(byte* blocks, int bytes, int count)
        {
            if (AreWholeTiles(bytes, count))
            {
                Transposer<byte>.Transpose((long)blocks, bytes, MostBlocks, bytes, (long)Before, MostBlocks);
                return;
            }

            for (int block = 0; block < count; block++)
            {
                Buffer.MemoryCopy(blocks + block * bytes, (byte*)After + block * stride, bytes, bytes);
            }

            Transposer<byte>.Transpose((long)After, stride, MostBlocks, WholeLines(bytes), (long)Before, MostBlocks);
        }

        [MethodImpl(Jit.Hot)]
        public void Store(byte* blocks, int bytes, int count)
        {
            if (AreWholeTiles(bytes, count))
            {
                Transposer<byte>.Transpose((long)After, MostBlocks, bytes, MostBlocks, (long)blocks, bytes);
                return;
            }

            Transposer<byte>.Transpose((long)After, MostBlocks, WholeLines(bytes), MostBlocks, (long)Before, stride);
            for (int block = 0; block < count; block++)
            {
                Buffer.MemoryCopy((byte*)Before + block * stride, blocks + block * bytes, bytes, bytes);
            }
        }

        /// <summary>Blocks that lie a multiple of a page apart would also crowd into one cache set.</summary>
        private static bool AreWholeTiles(int bytes, int count) =>
            count == MostBlocks && bytes % Line == 0 && bytes % 2048 != 0;

        private static int WholeLines(int bytes) => bytes + Line - 1 & -Line;
    }
}
