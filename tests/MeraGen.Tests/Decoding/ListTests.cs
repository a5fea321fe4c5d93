using MeraGen.Decoding.Llrs;
using MeraGen.Reference;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>What growing, pruning and sharing vectors must leave as it is.</summary>
[Trait("Category", "Codec")]
public class ListTests
{
    [Theory]
    [InlineData(nameof(Packet))]
    [InlineData(nameof(Listed))]
    [InlineData(nameof(Beacon))]
    public void AFrameDoesNotDependOnItsBatch(string name)
    {
        const int Count = 120;
        var codec = Codes.Named(name);
        var code = codec.Definition;
        Random random = new(1);
        float[] llrs = codec.Send(Frames.Messages(code, Count, random), Frames.Awgn(code, 1, random));
        for (int frame = 0; frame < Count; frame += 3)
        {
            llrs.AsSpan(frame * code.N + random.Next(code.N / 2), code.N / 6).Clear();
        }

        // Coarse values make many ties, which lanes could break differently.
        sbyte[] bytes = llrs.Quantized(0.7f);
        var whole = codec.DecodeAll(bytes);
        Assert.Equal(2, whole.Valid.Distinct().Count());
        foreach (int size in new[] { 4, 5, 40 })
        {
            Decoded[] parts = [.. bytes.Chunk(size * code.N).Select(codec.DecodeAll)];
            whole.MustEqual(
                new([.. parts.SelectMany(part => part.Messages)], [.. parts.SelectMany(part => part.Valid)]),
                $"batches of {size}"
            );
        }
    }

    [Theory]
    [InlineData(CrcKind.None)]
    [InlineData(CrcKind.Crc4)]
    [InlineData(CrcKind.Crc8)]
    [InlineData(CrcKind.Crc11)]
    [Trait("Category", "Slow")]
    public void StoppingEarlyLosesNoFrameThatAFullListGets(CrcKind crc)
    {
        const int Count = 500;
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 64,
                    K = 28,
                    Crc = crc,
                    ListSize = 16,
                }
            )
        );
        var code = codec.Definition;
        Random random = new(2);
        byte[] messages = Frames.Messages(code, Count, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(code, 2, random));
        ReferenceEncoder encoder = new(code);
        int full = llrs.Chunk(code.N)
            .Zip(messages.Chunk(code.MessageBytes))
            .Count(frame =>
            {
                var payloads = ListDecoder
                    .Decode(code, [.. frame.First], code.ListSize)
                    .Survivors.ConvertAll(path => encoder.PayloadOf(path.Inputs));
                return !(payloads.Find(encoder.HasValidCrc) ?? payloads[0])
                    .Take(code.K)
                    .SequenceEqual(PackedBits.Unpack(frame.Second, code.K));
            });
        Assert.InRange(codec.DecodeAll(llrs).FramesUnlike(messages), 5, full);
    }

    /// <summary>
    /// Bytes keep their costs in range by taking amounts off them, which the stopping rule must add back.
    /// </summary>
    [Theory]
    [InlineData(0, 8)]
    [InlineData(40, 8)]
    [InlineData(40, 16)]
    public void BytesStopAsSafelyAsFloats(int burst, float scale)
    {
        const int Count = 300;
        var codec = CodecCompiler.Compile(new CodeDefinition(new() { N = 1024, ListSize = 8 }));
        var code = codec.Definition;
        Random random = new(5);
        byte[] messages = Frames.Messages(code, Count, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(code, 1, random));
        for (int frame = 0; frame < Count; frame++)
        {
            llrs.AsSpan(frame * code.N + random.Next(code.N / 2), burst).Clear();
        }

        int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
        Assert.InRange(floats, 10, Count / 2);
        Assert.InRange(codec.DecodeAll(llrs.Quantized(scale)).FramesUnlike(messages), floats - 5, floats + 5);
    }

    /// <summary>
    /// Random sets end in frozen positions, have long runs and hardly polarize, as no designed set does.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void PruningSuitsAnyFrozenSet()
    {
        const int Count = 400;
        Random random = new(3);
        CodeDefinition[] codes =
        [
            .. from circuit in Codes.Circuits
            from n in circuit.Boundary == BoundaryMode.Open ? new[] { 100, 256 } : [64, 256]
            let order = Reliability.Default(circuit.Family, n, n / 2).Order
            let frozen = order
                .Skip(2 * n / 3)
                .Union(
                    Enumerable.Range(0, n).Where(position => random.Next(12) == 0 || (n == 256 && position == n - 1))
                )
            select new CodeDefinition(
                new()
                {
                    N = n,
                    Family = circuit.Family,
                    Boundary = circuit.Boundary,
                    Frozen = [.. frozen],
                    ListSize = 8,
                }
            ),
        ];
        Assert.All(CodecCompiler.Compile(codes), codec =>
        {
            byte[] messages = Frames.Messages(codec.Definition, Count, random);
            float[] llrs = codec.Send(messages, Frames.Awgn(codec.Definition, 2, random));
            int floats = codec.DecodeAll(llrs).FramesUnlike(messages);
            Assert.InRange(floats, 10, Count / 2);
            Assert.InRange(codec.DecodeAll(llrs.Quantized(8)).FramesUnlike(messages), floats - 4, floats + 4);
        });
    }

    [Theory]
    [InlineData("nothing", 95, 100)]
    [InlineData("random erasures", 90, 100)]
    [InlineData("bursts", 0, 0)]
    [InlineData("a fade", 0, 0)]
    [InlineData("bit levels", 0, 0)]
    public unsafe void OnlyFramesWithoutMemoryArePruned(string disturbance, int least, int most)
    {
        Random random = new(4);
        Assert.InRange(
            Enumerable.Range(0, 100).Count(_ => IsEven([.. Enumerable.Range(0, 1024).Select(Sample)])),
            least,
            most
        );

        float Sample(int i) =>
            (float)(1 + 0.8 * random.Gaussian())
            * disturbance switch
            {
                "random erasures" => random.Next(4) == 0 ? 0 : 1,
                "bursts" => i % 96 < 24 ? 0 : 1,
                "a fade" => i < 512 ? 0.3f : 1,
                "bit levels" => i % 4 < 2 ? 0.3f : 1,
                _ => 1,
            };

        static bool IsEven(float[] llrs)
        {
            fixed (sbyte* bytes = llrs.Quantized(32))
            {
                return MemorylessCheck.Passes(bytes, llrs.Length);
            }
        }
    }

    /// <summary>The smallest codes leave the least room beside their slots.</summary>
    [Fact]
    public void BytesStayInTheWorkspaceOfOneFrame()
    {
        CodeDefinition[] codes =
        [
            .. from n in new[] { 2, 8, 32, 128 }
            from size in new[] { 2, 32 }
            select new CodeDefinition(
                new()
                {
                    N = n,
                    K = n - 1,
                    ListSize = size,
                    Family = n == 32 ? CodeFamily.Polar : CodeFamily.Mera,
                }
            ),
        ];
        Random random = new(5);
        Assert.All(CodecCompiler.Compile(codes), codec =>
        {
            byte[] guarded = [.. Enumerable.Repeat((byte)0xA5, codec.WorkspaceBytes + 192)];
            for (int start = 64; start < 128; start++)
            {
                sbyte[] noise = [.. Enumerable.Range(0, codec.Definition.N).Select(_ => (sbyte)random.Next(-128, 128))];
                guarded.AsSpan().Fill(0xA5);
                codec.Decode(
                    noise,
                    new byte[codec.Definition.MessageBytes],
                    guarded.AsSpan(start, codec.WorkspaceBytes)
                );
                Assert.Equal([0xA5], guarded[..start].Union(guarded[(start + codec.WorkspaceBytes)..]));
            }
        });
    }

    [Fact]
    public void TheWorkspaceGrowsLinearly()
    {
        int[] bytes =
        [
            .. new[] { 1024, 4096 }.Select(n =>
                CodeCost
                    .Of(
                        new(
                            new()
                            {
                                N = n,
                                Crc = CrcKind.Crc16,
                                ListSize = 32,
                            }
                        )
                    )
                    .BatchWorkspaceBytes
            ),
        ];
        Assert.InRange(bytes[0], 1, 2_000_000);
        Assert.InRange(bytes[1], 3 * bytes[0], 5 * bytes[0]);
    }
}
