using MeraGen.Decoding.Llrs;
using MeraGen.Reference;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>Generated code against the reference, on seeded frames of which many are too noisy to correct.</summary>
[Trait("Category", "Codec")]
public class AgreementTests
{
    [Theory]
    [InlineData(DecodingMetric.MaxLog)]
    [InlineData(DecodingMetric.Exact)]
    public void SmallestAndLargestMessages(DecodingMetric metric) =>
        AllAgree(
            from circuit in Codes.Circuits
            from n in new[] { 2, 4, 8, 16, 64, 128 }
            from k in new[] { 1, n }
            select new CodeOptions
            {
                N = n,
                K = k,
                Family = circuit.Family,
                Boundary = circuit.Boundary,
                Metric = metric,
            }
        );

    [Fact]
    public void EveryFrozenSetOfFourPositions() =>
        AllAgree(
            from circuit in Codes.Circuits
            from mask in Enumerable.Range(0, 15)
            select new CodeOptions
            {
                N = 4,
                Family = circuit.Family,
                Boundary = circuit.Boundary,
                Frozen = [.. Enumerable.Range(0, 4).Where(i => (mask >> i & 1) != 0)],
            }
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [Trait("Category", "Slow")]
    public void RandomOptionsAndFrozenSets(int seed)
    {
        Random random = new(seed);
        AllAgree(
            Enumerable
                .Range(0, int.MaxValue)
                .Select(_ => RandomOptions(random))
                .Where(options => CodeRules.Check(options, 512) is null)
                .Take(36)
        );
    }

    /// <summary>
    /// These codes store no table, so only their decisions can notice that probabilities have run out of range.
    /// </summary>
    [Fact]
    public void ShortExactCodesWithStrongLlrs() =>
        AllAgree(
            from circuit in Codes.Circuits
            from n in new[] { 2, 4, 8 }
            select new CodeOptions
            {
                N = n,
                Family = circuit.Family,
                Boundary = circuit.Boundary,
                Metric = DecodingMetric.Exact,
            },
            frames: 200,
            strength: 1000
        );

    [Fact]
    public void EveryListSize() =>
        AllAgree(
            from size in new[] { 2, 4, 8, 16, 32 }
            from metric in Enum.GetValues<DecodingMetric>()
            select new CodeOptions
            {
                N = 128,
                K = 56,
                ListSize = size,
                Metric = metric,
                Crc = size is 4 or 16 ? CrcKind.Crc8 : CrcKind.None,
            }
        );

    [Fact]
    public void EveryStageOfEveryCheck() =>
        AllAgree(
            Enum.GetValues<CrcKind>()
                .Select(crc => new CodeOptions
                {
                    N = 64,
                    K = 24,
                    ListSize = 32,
                    Crc = crc,
                }),
            frames: 150
        );

    /// <summary>A fade keeps a list of bytes from being pruned, and it then computes exactly, in 16 bits.</summary>
    [Theory]
    [InlineData(CodeFamily.Mera, 8, CrcKind.Crc16)]
    [InlineData(CodeFamily.Polar, 32, CrcKind.Crc16)]
    [InlineData(CodeFamily.Mera, 64, CrcKind.Crc16)]
    [InlineData(CodeFamily.Mera, 4, CrcKind.None)]
    public void FullListsOfBytes(CodeFamily family, int listSize, CrcKind crc)
    {
        CodeDefinition code = new(
            new()
            {
                N = 128,
                K = 48,
                Family = family,
                ListSize = listSize,
                Crc = crc,
            }
        );
        var codec = CodecCompiler.Compile(code);
        ReferenceCodec reference = new(code);
        Random random = new(7);
        var frames = codec
            .Send(Frames.Messages(code, 40, random), Frames.Awgn(code, 2, random))
            .Select((llr, i) => i % code.N < 40 ? llr / 4 : llr)
            .ToArray()
            .Quantized(14)
            .Chunk(code.N);
        sbyte[] bytes = [.. frames.Where(frame => IsUnpruned(frame) && !IsTied(frame)).SelectMany(frame => frame)];
        float[] floats = [.. bytes.Select(llr => (float)llr)];
        var expected = reference.DecodeEach(floats);
        codec.DecodeEach(bytes).MustEqual(expected, "single frames");
        codec.DecodeAll(bytes).MustEqual(expected, "a batch");

        ReferenceEncoder encoder = new(code);
        int changedByList = floats
            .Chunk(code.N)
            .Count(frame =>
            {
                bool[] bySC = ListDecoder.Decode(code, [.. frame], 1).Survivors[0].Inputs;
                var byList = ListDecoder.Decode(code, [.. frame], listSize).Survivors;
                return byList.Find(path => encoder.HasValidCrc(encoder.PayloadOf(path.Inputs))) is { } result
                    && !result.Inputs.SequenceEqual(bySC);
            });
        Assert.InRange(changedByList, 4, 40);

        // Tiny steps in opposite directions break any tie in opposite ways.
        bool IsTied(sbyte[] frame)
        {
            float[] steps = [.. frame.Select(_ => random.NextSingle() / 1000)];
            byte[] Result(int sign) =>
                reference.DecodeEach([.. frame.Zip(steps, (llr, step) => llr + sign * step)]).Messages;
            return !Result(1).SequenceEqual(Result(-1));
        }
    }

    [Fact]
    public void LongCodes() =>
        AllAgree([
            new()
            {
                N = 1024,
                K = 496,
                Crc = CrcKind.Crc16,
                ListSize = 8,
            },
            new()
            {
                N = 1025,
                Systematic = true,
                Crc = CrcKind.Crc24,
            },
            new()
            {
                N = 2048,
                K = 1700,
                Family = CodeFamily.Polar,
                Systematic = true,
                Crc = CrcKind.Crc32,
            },
            new()
            {
                N = 1024,
                Construction = ConstructionMethod.DryRun,
                DesignProbability = 0.24,
                Boundary = BoundaryMode.Periodic,
            },
        ]);

    [Fact]
    [Trait("Category", "Slow")]
    public void LongestCode() => AllAgree([new() { N = 32768 }], frames: 4);

    private static unsafe bool IsUnpruned(sbyte[] frame)
    {
        fixed (sbyte* llrs = frame)
        {
            return !MemorylessCheck.Passes(llrs, frame.Length);
        }
    }

    private static CodeOptions RandomOptions(Random random)
    {
        var (family, boundary) = Codes.Circuits[random.Next(Codes.Circuits.Length)];
        int n = random.Next(3) == 0 ? random.Next(2, 300) : 2 << random.Next(9);

        // Runs of random length give the long blocks and deep traces that independent coin flips would not.
        double toggle = Math.Pow(0.5, random.Next(1, 6));
        bool frozen = random.Next(2) == 0;
        return new()
        {
            N = n,
            Family = family,
            Boundary = boundary,
            Frozen = [.. Enumerable.Range(0, n).Where(_ => frozen ^= random.NextDouble() < toggle)],
            Metric = random.Next(4) == 0 ? DecodingMetric.Exact : DecodingMetric.MaxLog,
            Crc = random.Next(3) == 0 ? (CrcKind)random.Next(8) : CrcKind.None,
            ListSize = random.Next(4) == 0 ? 2 << random.Next(3) : 1,
            Systematic = random.Next(4) == 0,
        };
    }

    /// <summary>
    /// Under the exact metric, a weak position of a noisy frame has an LLR that is zero to within rounding, and may go
    /// either way. This strengthens such a frame until no decision of the reference is that close.
    /// </summary>
    private static float[] Untied(CodeDefinition code, float[] llrs)
    {
        if (code.Metric != DecodingMetric.Exact)
        {
            return llrs;
        }

        var level = Level.Start(code, [.. llrs]);
        for (int position = 0; position < code.End; position++)
        {
            var (zero, one) = level.CostsOfNextInput();
            if (!code.IsFrozen(position) && Math.Abs(zero - one) < 1e-6)
            {
                return Untied(code, [.. llrs.Select(llr => 2 * llr)]);
            }

            level = level.Append([!code.IsFrozen(position) && one < zero]);
        }

        return llrs;
    }

    private static void AllAgree(IEnumerable<CodeOptions> options, int frames = 21, float strength = 1)
    {
        foreach (var codec in CodecCompiler.Compile([.. options.Select(one => new CodeDefinition(one))]))
        {
            var code = codec.Definition;
            ReferenceCodec reference = new(code);
            Random random = new(code.N + code.K);
            byte[] messages = Frames.Messages(code, frames, random);
            Assert.All(messages.Chunk(code.MessageBytes), message =>
                Assert.Equal(reference.Encoded(message), codec.Encoded(message))
            );

            float[] llrs =
            [
                .. codec
                    .Send(messages, Frames.Awgn(code, 1, random))
                    .Select(llr => strength * llr)
                    .Chunk(code.N)
                    .SelectMany(frame => Untied(code, frame)),
            ];
            var expected = reference.DecodeEach(llrs);
            codec.DecodeEach(llrs).MustEqual(expected, code.Describe());
            codec.DecodeAll(llrs).MustEqual(expected, "batch, " + code.Describe());

            // Alone, bytes are not scaled, so they give what the same numbers give as floats, ties included.
            sbyte[] noisy = llrs.Quantized(10);
            if (code is { ListSize: 1, Metric: DecodingMetric.MaxLog })
            {
                codec
                    .DecodeEach(noisy)
                    .MustEqual(
                        codec.DecodeEach([.. noisy.Select(llr => (float)llr)]),
                        "noisy bytes, " + code.Describe()
                    );
            }

            sbyte[] clean = codec.Send(messages, symbol => symbol * (20 + 100 * random.NextDouble())).Quantized(1);
            Decoded sent = new(messages, [.. Enumerable.Repeat(true, frames)]);
            codec.DecodeEach(clean).MustEqual(sent, "bytes, " + code.Describe());
            codec.DecodeAll(clean).MustEqual(sent, "batch of bytes, " + code.Describe());
        }
    }
}
