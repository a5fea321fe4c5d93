using MeraGen.Decoding;
using MeraGen.Decoding.AnyCode;

namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class RuntimeCodecTests
{
    [Theory]
    [InlineData(DecodingMetric.MaxLog, 1, 300, 200)]
    [InlineData(DecodingMetric.MaxLog, 8, 140, 60)]
    [InlineData(DecodingMetric.Exact, 1, 70, 20)]
    public void RandomCodesAgreeWithTheReference(DecodingMetric metric, int listSize, int mostN, int codes) =>
        MustAgreeWithTheReference(metric, listSize, mostN, codes);

    /// <summary>The codes of datagrams are walked each time, and have no recording.</summary>
    [Fact]
    public void AWalkEqualsItsRecording()
    {
        Random random = new(1);
        for (int trial = 0; trial < 40; trial++)
        {
            CodeDefinition code = RandomCode(random, 200, DecodingMetric.MaxLog, trial % 2 == 0 ? 1 : 8);
            RuntimeCodec codec = new(code);
            float[] llrs = codec.Send(Frames.Messages(code, 1, random), Frames.Awgn(code, 0, random));
            var recorded = codec.DecodeEach(llrs);
            CodeOptions options = new()
            {
                N = code.N,
                K = code.K,
                Family = code.Family,
                Boundary = code.Boundary,
                Systematic = code.Systematic,
                Crc = code.Crc,
                ListSize = code.ListSize,
            };
            RuntimeProgram.Choose(new(options, code.Punctured, code.PackFrozen(), []));
            byte[] walked = new byte[code.MessageBytes];
            ReceivingCodec<RuntimeProgram>.CheckedInstance.TryDecode(llrs, walked);
            Assert.Equal(recorded.Messages, walked);
        }
    }

    [Fact]
    public void ThreadsShareCodecs()
    {
        Random random = new(2);
        RuntimeCodec[] codecs =
        [
            .. Enumerable.Range(0, 4).Select(_ => new RuntimeCodec(RandomCode(random, 200, DecodingMetric.MaxLog, 8))),
        ];
        float[][] signals =
        [
            .. codecs.Select(codec =>
                codec.Send(Frames.Messages(codec.Definition, 8, random), Frames.Awgn(codec.Definition, 1, random))
            ),
        ];
        Decoded[] alone = [.. codecs.Zip(signals, (codec, llrs) => codec.DecodeEach(llrs))];
        Parallel.For(0, 200, new() { MaxDegreeOfParallelism = 4 }, turn =>
            codecs[turn % 4].DecodeEach(signals[turn % 4]).MustEqual(alone[turn % 4], "threads")
        );
    }

    [Fact]
    public void AllocatesNothingGivenAWorkspace()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 200,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );
        Random random = new(1);
        float[] noise = codec.Send(Frames.Messages(codec.Definition, 5, random), _ => random.Gaussian());
        sbyte[] bytes = noise.Quantized(20);
        byte[] workspace = new byte[codec.BatchWorkspaceBytes];
        byte[] messages = new byte[5 * codec.Definition.MessageBytes];
        bool[] valid = new bool[5];
        Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Work();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Work()
        {
            codec.Encode(messages.AsSpan(0, codec.Definition.MessageBytes), workspace);
            codec.TryDecode(noise.AsSpan(0, 200), messages, workspace.AsSpan(0, codec.WorkspaceBytes));
            codec.TryDecodeBatch(bytes, messages, valid, workspace);
        }
    }

    [Fact]
    public void ItCarriesMessagesAndFindsThem()
    {
        RuntimeCodec codec = new(
            new(
                new()
                {
                    N = 200,
                    Crc = CrcKind.Crc16,
                    ListSize = 8,
                }
            )
        );
        MessageCodec messages = new(codec, new() { Version = 2, Search = true });
        byte[] sent = UserData.Lines(30, 1);
        byte[] signal = [1, 2, 3, .. messages.Encode(sent)];
        signal[100] ^= 0x11;
        MemoryStream received = new();
        Assert.True(messages.Decode(signal, received).IsComplete);
        Assert.Equal(sent, received.ToArray());
    }

    [Fact]
    public void WhatItCannotServeIsRefusedByName()
    {
        CodeDefinition tooLong = new(new() { N = 65536, Frozen = [0] });
        Assert.Contains(
            "at most 32768",
            Assert.Throws<ArgumentException>(() => new RuntimeCodec(tooLong)).Message,
            StringComparison.Ordinal
        );
        RuntimeCodec withoutCrc = new(new(new() { N = 256 }));
        Assert.Contains(
            "CRC",
            Assert.Throws<ArgumentException>(() => new MessageCodec(withoutCrc)).Message,
            StringComparison.Ordinal
        );
    }

    internal static void MustAgreeWithTheReference(DecodingMetric metric, int listSize, int mostN, int codes)
    {
        Random random = new(listSize + mostN);
        for (int trial = 0; trial < codes; trial++)
        {
            CodeDefinition code = RandomCode(random, mostN, metric, listSize);
            RuntimeCodec codec = new(code);
            ReferenceCodec reference = new(code);
            byte[] messages = Frames.Messages(code, 5, random);
            Assert.All(messages.Chunk(code.MessageBytes), message =>
                Assert.Equal(reference.Encoded(message), codec.Encoded(message))
            );

            float[] llrs = codec.Send(messages, Frames.Awgn(code, 2, random));
            var expected = reference.DecodeEach(llrs);
            codec.DecodeEach(llrs).MustEqual(expected, code.Describe());
            codec.DecodeAll(llrs).MustEqual(expected, "batch, " + code.Describe());
        }
    }

    private static CodeDefinition RandomCode(Random random, int mostN, DecodingMetric metric, int listSize)
    {
        int kind = random.Next(3);
        int n = random.Next(4) == 0 ? random.Next(2, 20) : random.Next(2, mostN);
        n = kind == 2 ? Circuit.SizeFor(n) : n;
        CrcKind crc = n < 40 ? CrcKind.None : random.GetItems([CrcKind.None, CrcKind.Crc4, CrcKind.Crc16], 1)[0];
        int k = random.Next(1, n + 1 - Crc.Of(crc).Bits);
        CodeOptions options = new()
        {
            N = n,
            K = k,
            Family = kind == 0 ? CodeFamily.Polar : CodeFamily.Mera,
            Boundary = kind == 2 ? BoundaryMode.Periodic : BoundaryMode.Open,
            Systematic = kind != 2 && random.Next(2) == 0,
            Crc = crc,
            Metric = metric,
            ListSize = listSize,
        };

        // Any frozen set must work, and not only a useful one. Under the exact metric, a useless position is tied.
        if (metric == DecodingMetric.MaxLog && random.Next(3) == 0)
        {
            int[] positions = [.. Enumerable.Range(0, n)];
            random.Shuffle(positions);
            options.Frozen = [.. positions.Skip(k + Crc.Of(crc).Bits).Order()];
        }

        return new(options);
    }
}
