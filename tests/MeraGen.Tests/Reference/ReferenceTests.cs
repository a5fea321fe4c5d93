using MeraGen.Reference;
using MeraGen.Tool.Codecs;
using MeraGen.Tool.Paper;

namespace MeraGen.Tests;

/// <summary>The reference against enumeration, and the circuit against the paper.</summary>
public class ReferenceTests
{
    [Theory]
    [InlineData(
        CodeFamily.Polar,
        BoundaryMode.Open,
        "10000000 11000000 10100000 11110000 10001000 11001100 10101010 11111111"
    )]
    [InlineData(
        CodeFamily.Mera,
        BoundaryMode.Open,
        "10000000 11000000 01100000 11110000 11011000 00111100 10010110 11111111"
    )]
    [InlineData(
        CodeFamily.Mera,
        BoundaryMode.Periodic,
        "01011101 11110011 11111001 00001111 10001101 11000011 01101001 11111111"
    )]
    public void GeneratorMatrixOfEightBits(CodeFamily family, BoundaryMode boundary, string rows)
    {
        ReferenceCodec codec = new(
            new(
                new()
                {
                    N = 8,
                    K = 8,
                    Family = family,
                    Boundary = boundary,
                }
            )
        );
        Assert.Equal(
            rows.Split(' '),
            Enumerable
                .Range(0, 8)
                .Select(row => string.Concat(codec.Encoded([(byte)(1 << row)])[0].ToString("b8", null).Reverse()))
        );
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(16, 4)]
    [InlineData(128, 7)]
    public void GateCountsAndMatrixOrders(int n, int layers)
    {
        Circuit polar = new(CodeFamily.Polar);
        Circuit open = new(CodeFamily.Mera);
        Circuit periodic = new(CodeFamily.Mera, BoundaryMode.Periodic);
        Assert.Equal(
            [n * layers / 2, n * layers - (n - 1), n * layers],
            new[] { polar, open, periodic }.Select(circuit => circuit.Gates(n).Count())
        );
        Assert.Equal(2 * layers, periodic.Gates(n).DistinctBy(gate => gate.Stage).Count());
        Assert.Equal([2, n, n], new[] { polar, open, periodic }.Select(circuit => CircuitStudy.Order(circuit, n)));
    }

    [Theory]
    [InlineData(DecodingMetric.MaxLog)]
    [InlineData(DecodingMetric.Exact)]
    public void SuccessiveCancellationMatchesEnumeration(DecodingMetric metric)
    {
        Random random = new(1);
        foreach (
            var (circuit, n) in from circuit in Codes.Circuits
            from n in new[] { 2, 3, 4, 7, 8, 11, 16 }
            where circuit.Boundary == default || int.IsPow2(n)
            select (circuit, n)
        )
        {
            int[] codewords = AllCodewords(
                new(
                    new()
                    {
                        N = n,
                        K = n,
                        Family = circuit.Family,
                        Boundary = circuit.Boundary,
                    }
                )
            );
            for (int trial = 0; trial < 8; trial++)
            {
                int kept = random.Next(n);
                CodeDefinition code = new(
                    new()
                    {
                        N = n,
                        Family = circuit.Family,
                        Boundary = circuit.Boundary,
                        Metric = metric,
                        Frozen = [.. Enumerable.Range(0, n).Where(i => i != kept && random.Next(2) == 0)],
                    }
                );
                float[] llrs = [.. Enumerable.Range(0, n).Select(_ => (float)(3 * random.Gaussian()))];
                double[] costs = [.. codewords.Select(codeword => Cost(codeword, llrs))];
                int inputs = 0;
                foreach (int i in code.MessagePositions)
                {
                    double Likelihood(int bit) =>
                        Enumerable
                            .Range(0, 1 << (n - i - 1))
                            .Select(later => Math.Exp(-costs[inputs | bit << i | later << (i + 1)]))
                            .Aggregate((a, b) => metric == DecodingMetric.Exact ? a + b : Math.Max(a, b));
                    inputs |= Likelihood(1) > Likelihood(0) ? 1 << i : 0;
                }

                Assert.Equal(
                    code.MessagePositions.Select(i => (inputs >> i & 1) != 0),
                    PackedBits.Unpack(new ReferenceCodec(code).DecodeEach(llrs).Messages, code.K)
                );
            }
        }
    }

    /// <summary>One list of a fixed size, with no stages: each fork keeps the beginnings that are most likely.</summary>
    [Theory]
    [InlineData(DecodingMetric.MaxLog, 2)]
    [InlineData(DecodingMetric.MaxLog, 8)]
    [InlineData(DecodingMetric.Exact, 4)]
    public void APlainListMatchesEnumeration(DecodingMetric metric, int listSize)
    {
        Random random = new(4);
        foreach (var (family, boundary) in Codes.Circuits)
        {
            int n = boundary == BoundaryMode.Open ? 12 : 8;
            CodeOptions Options(int[] frozen) =>
                new()
                {
                    N = n,
                    Family = family,
                    Boundary = boundary,
                    Metric = metric,
                    Frozen = frozen,
                };

            int[] codewords = AllCodewords(new(Options([])));
            for (int trial = 0; trial < 10; trial++)
            {
                CodeDefinition code = new(Options([.. Enumerable.Range(0, n).OrderBy(_ => random.Next()).Take(n / 3)]));
                float[] llrs = [.. Enumerable.Range(0, n).Select(_ => (float)(3 * random.Gaussian()))];
                double Likelihood(int inputs, int decided) =>
                    Enumerable
                        .Range(0, 1 << (n - decided))
                        .Select(later => Math.Exp(-Cost(codewords[inputs | later << decided], llrs)))
                        .Aggregate((a, b) => metric == DecodingMetric.Exact ? a + b : Math.Max(a, b));

                int[] paths = [0];
                foreach (int i in code.MessagePositions)
                {
                    var extended = paths.Concat(paths.Select(inputs => inputs | 1 << i));
                    paths = [.. extended.OrderByDescending(inputs => Likelihood(inputs, i + 1)).Take(listSize)];
                }

                Assert.Equal(
                    paths.OrderByDescending(inputs => Likelihood(inputs, n)),
                    from path in ListDecoder.Decode(code, [.. llrs], listSize).Survivors
                    select path.Inputs.Select((bit, i) => bit ? 1 << i : 0).Sum()
                );
            }
        }
    }

    [Fact]
    [Trait("Category", "Codec")]
    public void AListThatHoldsEveryMessageIsMaximumLikelihood()
    {
        Random random = new(2);
        CodeDefinition[] codes =
        [
            .. from circuit in Codes.Circuits
            from metric in Enum.GetValues<DecodingMetric>()
            select new CodeDefinition(
                new()
                {
                    N = 16,
                    ListSize = 32,
                    Metric = metric,
                    Family = circuit.Family,
                    Boundary = circuit.Boundary,
                    Frozen = [.. Enumerable.Range(0, 16).OrderBy(_ => random.Next()).Take(11)],
                }
            ),
            new(
                new()
                {
                    N = 27,
                    K = 4,
                    ListSize = 16,
                    Systematic = true,
                }
            ),
        ];
        foreach (var codec in CodecCompiler.Compile(codes))
        {
            int[] codewords = AllCodewords(codec.Definition);
            float[] llrs =
            [
                .. Enumerable.Range(0, 50 * codec.Definition.N).Select(_ => (float)(2 * random.Gaussian())),
            ];
            byte[] best =
            [
                .. llrs.Chunk(codec.Definition.N)
                    .Select(frame =>
                        (byte)Array.IndexOf(codewords, codewords.MinBy(codeword => Cost(codeword, frame)))
                    ),
            ];
            Assert.Equal(best, new ReferenceCodec(codec.Definition).DecodeEach(llrs).Messages);
            Assert.Equal(best, codec.DecodeAll(llrs).Messages);
        }
    }

    [Theory]
    [InlineData(DecodingMetric.MaxLog)]
    [InlineData(DecodingMetric.Exact)]
    public void ATieDecidesZero(DecodingMetric metric) =>
        Assert.Equal(
            new byte[4],
            new ReferenceCodec(new(new() { N = 64, Metric = metric })).DecodeEach(new float[64]).Messages
        );

    [Fact]
    [Trait("Category", "Slow")]
    public void TheLongestCodeIsInterpreted()
    {
        const int N = 1 << 20;
        ReferenceCodec codec = new(new(new() { N = N, Frozen = [.. Enumerable.Range(0, N - 4096)] }));
        byte[] message = Frames.Messages(codec.Definition, 1, new(3));
        var llrs = new float[N];
        Llr.FromHardBits(codec.Encoded(message), llrs);
        llrs[12345] *= -1;
        Assert.Equal(message, codec.DecodeEach(llrs).Messages);
    }

    private static int[] AllCodewords(CodeDefinition code)
    {
        ReferenceCodec codec = new(code);
        List<int> codewords = [0];
        for (int bit = 0; bit < code.K; bit++)
        {
            int row = BitConverter.ToInt32([
                .. codec.Encoded(BitConverter.GetBytes(1 << bit)[..code.MessageBytes]),
                0,
                0,
                0,
            ]);
            codewords.AddRange([.. codewords.Select(codeword => codeword ^ row)]);
        }

        return [.. codewords];
    }

    private static double Cost(int codeword, float[] llrs)
    {
        double cost = 0;
        for (int i = 0; i < llrs.Length; i++)
        {
            cost += (codeword >> i & 1) * (double)llrs[i];
        }

        return cost;
    }
}
