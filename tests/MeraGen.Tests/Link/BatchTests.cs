using System.Runtime.InteropServices;
using CsCheck;
using MeraGen.Decoding.Llrs;
using MeraGen.Framing;
using MeraGen.Packets;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>What the link does to whole batches, with vectors, against the same done bit by bit.</summary>
[Trait("Category", "Codec")]
public class BatchTests
{
    [Theory]
    [InlineData(1024, 1, true)]
    [InlineData(256, 8, false)]
    [InlineData(300, 3, true)]
    [InlineData(13, 1, true)]
    public void AGroupOfBlocksIsPermutedLikeEachAlone(int n, int interleave, bool isScrambled)
    {
        BlockLayout layout = new(n, interleave, isScrambled);
        BlockPermuter permuter = new(layout);
        int codewordBytes = (n + 7) / 8;
        foreach (int blocks in new[] { BlockPermuter.MostBlocks, 5 })
        {
            byte[] codewords = Radio.Text(blocks * interleave * codewordBytes, blocks);
            var packed = new byte[blocks * layout.BlockBytes];
            permuter.Scramble(codewords, packed);
            sbyte[] sent = [.. Radio.Text(blocks * layout.BlockBits).Select(value => (sbyte)(value % 255 - 127))];
            sbyte[] frames = [.. sent];
            permuter.Unscramble(frames);
            for (int index = 0; index < frames.Length; index++)
            {
                var (frame, bit) = Math.DivRem(index, n);
                int entry = layout.EntriesOf(frame % interleave)[bit];
                int place = entry & BlockLayout.PlaceMask;
                Assert.Equal(
                    PackedBits.Get(codewords, 8 * frame * codewordBytes + bit) ^ entry < 0,
                    PackedBits.Get(packed, frame / interleave * 8 * layout.BlockBytes + place)
                );
                Assert.Equal(sent[frame / interleave * layout.BlockBits + place] * (entry < 0 ? -1 : 1), frames[index]);
            }
        }
    }

    [Fact]
    public void BitsAreCopiedBetweenAnyPlaces() =>
        Gen.Select(Gen.Int[0, 20], Gen.Int[0, 20], Gen.Int[0, 300])
            .Seeded(500, sample =>
            {
                var (from, to, count) = sample;
                byte[] source = Radio.Text((from + count + 7) / 8);
                byte[] target = Radio.Text((to + count + 7) / 8, 2);
                bool[] expected = PackedBits.Unpack(target, 8 * target.Length);
                Array.Copy(PackedBits.Unpack(source, from + count), from, expected, to, count);
                PackedBits.Copy(source, from, target, to, count);
                Assert.Equal(expected, PackedBits.Unpack(target, expected.Length));
            });

    [Fact]
    public void TheCrcOfAnyLengthGoesOnFromAnyState() => Assert.All(Enumerable.Range(0, 100), length =>
        {
            byte[] bytes = Radio.Text(length, length);
            uint state = (uint)new Random(length).NextInt64();
            uint expected = PackedBits.Unpack(bytes, 8 * length).Aggregate(state, Crc.Of(CrcKind.Crc32).Append);
            Assert.Equal(expected, Crc32.Of(bytes, state));
        });

    [Fact]
    public void ALimitDoesNotDependOnTheFramesBefore()
    {
        Outliers used = new(sparesLongTail: true);
        Assert.All([30f, 0.7f, 1e-20f, 9f, 1e30f, 10f], gain =>
        {
            float[] frame = [.. Radio.Noise(333).Select((sample, i) => gain * (i % 50 == 0 ? 9 : sample))];
            sbyte[] bytes = frame.Quantized(1);
            var (fresh, again) = (new sbyte[333], new sbyte[333]);
            new Outliers(sparesLongTail: true).Limit(frame, fresh);
            used.Limit(frame, again);
            Assert.Equal(fresh, again);
            Assert.Equal(frame.Select(Math.Sign), fresh.Select(Math.Sign));

            new Outliers(sparesLongTail: true).Limit(bytes, fresh);
            used.Limit(bytes, again);
            Assert.Equal(fresh, again);

            new Outliers(sparesLongTail: false).Limit(bytes, again);
            int[] magnitudes = [.. bytes.Select(value => Math.Abs((int)value)).Where(value => value > 0).Order()];
            int percentile = magnitudes.SkipLast(magnitudes.Length / 10).LastOrDefault();
            Assert.InRange(again.Max(), percentile, Math.Ceiling(13 / 8.0 * percentile));
        });
    }

    [Theory]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 300, false)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open, 24, false)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Periodic, 256, false)]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open, 100, false)]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open, 128, true)]
    public void EveryCorrectedBitIsCounted(CodeFamily family, BoundaryMode boundary, int n, bool systematic)
    {
        CodeOptions options = new()
        {
            Family = family,
            Boundary = boundary,
            N = n,
            K = n / 4,
            Crc = CrcKind.Crc8,
            ListSize = 2,
            Systematic = systematic,
        };
        MessageCodec codec = new(
            (ICheckedCodec)CodecCompiler.Compile(new CodeDefinition(options)),
            new() { Version = 2 }
        );
        float[] sent = codec.Samples(Radio.Text(2000));
        float[] signal = [.. sent.Select((symbol, i) => i % 37 == 0 ? -1e-4f * symbol : symbol)];
        var received = codec.First(signal);
        received.MustBe(Radio.Text(2000));
        Assert.Equal((sent.Length + 36) / 37, received.Report.CorrectedBits);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void APacketAllocatesOnlyItsDigest(int version)
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = version });
        var (few, many) = (Least(300_000), Least(900_000));
        long packets = 600_000 / new PacketFormat(Listed.K, version).DataBytes;
        Assert.InRange(many.Sending - few.Sending, long.MinValue, packets);
        Assert.InRange(many.Receiving - few.Receiving, long.MinValue, 2 * sizeof(ulong) * packets);

        // Tests on other threads can empty the shared pools, which only adds to a run.
        (long Sending, long Receiving) Least(int length)
        {
            var runs = Enumerable.Repeat(length, 4).Select(Allocated).ToArray();
            return (runs.Min(run => run.Sending), runs.Min(run => run.Receiving));
        }

        (long Sending, long Receiving) Allocated(int length)
        {
            byte[] message = Radio.Text(length);
            byte[] signal = codec.Signal(message, SignalFormat.Int8);
            long before = GC.GetAllocatedBytesForCurrentThread();
            codec.Encode(new MemoryStream(message), Stream.Null, SignalFormat.Int8);
            long between = GC.GetAllocatedBytesForCurrentThread();
            Assert.True(codec.Decode(MemoryMarshal.Cast<byte, sbyte>(signal), Stream.Null).IsComplete);
            return (between - before, GC.GetAllocatedBytesForCurrentThread() - between);
        }
    }
}
