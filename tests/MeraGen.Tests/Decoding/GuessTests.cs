using MeraGen.CompilerServices;
using MeraGen.Decoding.Llrs;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>SC that guesses past frozen positions, against floats, which never guess.</summary>
public class GuessTests
{
    private const int Count = 400;

    private static readonly CodeOptions[] Options =
    [
        new() { N = 256 },
        new()
        {
            N = 300,
            K = 170,
            Systematic = true,
        },
        new() { N = 700, K = 380 },
        new() { N = 256, Boundary = BoundaryMode.Periodic },
        new()
        {
            N = 256,
            K = 112,
            Crc = CrcKind.Crc16,
            ListSize = 2,
        },
        new()
        {
            N = 333,
            Family = CodeFamily.Polar,
            Systematic = true,
            Crc = CrcKind.Crc16,
            ListSize = 2,
        },
    ];

    private static readonly Lazy<ICodec[]> Codecs = new(() =>
        CodecCompiler.Compile([.. Options.Select(options => new CodeDefinition(options))])
    );

    /// <summary>Without a CRC, only the check of the frozen positions can tell that a guess was wrong.</summary>
    [Fact]
    public void ResultsAreThoseOfTheUsualSteps() => Assert.All(Codecs.Value, codec =>
        {
            var code = codec.Definition;
            Random random = new(code.N);
            byte[] messages = Frames.Messages(code, Count, random);
            sbyte[] bytes = Misleading(codec, messages, random);
            Assert.InRange(ShareBelow(ProgramOf(codec).SpreadForManyGuesses, bytes, code.N), 0.9, 1);

            float[] floats = [.. bytes.Select(llr => (float)llr)];
            var usual = codec.DecodeEach(floats);
            int lost = usual.FramesUnlike(messages);
            Assert.InRange(lost, Count / 20, Count * 2 / 3);
            Assert.InRange(codec.DecodeAll(bytes).FramesUnlike(messages), 0, 1.1 * lost);
            Assert.InRange(codec.DecodeEach(bytes).FramesUnlike(messages), 0, 1.1 * lost);
            if (code.ListSize == 1)
            {
                sbyte[] untied =
                [
                    .. bytes.Chunk(code.N).Where(frame => !IsTied(codec, frame)).SelectMany(frame => frame),
                ];
                Assert.InRange(untied.Length / code.N, Count / 2, Count);
                codec.DecodeAll(untied).MustEqual(codec.DecodeEach(untied), code.Describe());
            }
        });

    /// <summary>The guess finds the message and its CRC, and only the frozen position says that SC would not.</summary>
    [Fact]
    public void AOneAtAFrozenPositionIsNotTakenForAPass() => Assert.All(Codecs.Value[4..], codec =>
        {
            var code = codec.Definition;
            Random random = new(1);
            int[] positions = [.. code.Frozen.TakeLast(30)];
            sbyte[] bytes = codec
                .Send(Frames.Messages(code, positions.Length, random), symbol =>
                    symbol * (random.Next(30) == 0 ? 120 : random.Next(20, 60))
                )
                .Quantized(1);
            for (int frame = 0; frame < positions.Length; frame++)
            {
                bool[] row = new bool[code.Size];
                row[code.Punctured + positions[frame]] = true;
                code.Circuit.Apply(row);
                for (int bit = 0; bit < code.N; bit++)
                {
                    bytes[frame * code.N + bit] *= (sbyte)(row[code.Punctured + bit] ? -1 : 1);
                }
            }

            int usual = codec.DecodeEach([.. bytes.Select(llr => (float)llr)]).Valid.Count(valid => valid);
            Assert.InRange(usual, 0, positions.Length / 2);
            Assert.InRange(codec.DecodeEach(bytes).Valid.Count(valid => valid), 0, usual + 2);
            Assert.InRange(codec.DecodeAll(bytes).Valid.Count(valid => valid), 0, usual + 2);
        });

    [Fact]
    public void NeighboursChangeNoResult() => Assert.All(Codecs.Value, codec =>
        {
            var code = codec.Definition;
            Random random = new(code.K);
            byte[] messages = Frames.Messages(code, 150, random);
            sbyte[][] frames =
            [
                // Coarse values tie often.
                .. Misleading(codec, messages, random).Select(llr => (sbyte)(llr / 4)).Chunk(code.N),
                .. codec.Send(messages, Frames.Awgn(code, 2, random)).Quantized(1).Chunk(code.N),
            ];
            var inOrder = codec.DecodeAll([.. frames.SelectMany(frame => frame)]);
            int[] order = [.. Enumerable.Range(0, frames.Length)];
            random.Shuffle(order);
            foreach (int[] batch in order.Chunk(37))
            {
                Decoded expected = new(
                    [
                        .. batch.SelectMany(frame =>
                            inOrder.Messages.Skip(frame * code.MessageBytes).Take(code.MessageBytes)
                        ),
                    ],
                    [.. batch.Select(frame => inOrder.Valid[frame])]
                );
                codec.DecodeAll([.. batch.SelectMany(frame => frames[frame])]).MustEqual(expected, code.Describe());
            }
        });

    [Theory]
    [InlineData(2, 0, 0.05, 0, 0.3)]
    [InlineData(4, 0.05, 0.5, 0.6, 1)]
    [InlineData(6, 0.9, 1, 0.99, 1)]
    public void BetterChannelsGuessMore(double ebN0, double leastMany, double mostMany, double leastFew, double mostFew)
    {
        var codec = Codecs.Value[4];
        var code = codec.Definition;
        Random random = new(1);
        double sigma = Llr.NoiseSigma(ebN0, (double)code.K / code.N);
        float[] samples = codec.Send(Frames.Messages(code, Count, random), symbol =>
            symbol + sigma * random.Gaussian()
        );
        Assert.All([8f, 40], scale =>
        {
            sbyte[] bytes = samples.Quantized(scale);
            Assert.InRange(ShareBelow(ProgramOf(codec).SpreadForManyGuesses, bytes, code.N), leastMany, mostMany);
            Assert.InRange(ShareBelow(ProgramOf(codec).SpreadForFewGuesses, bytes, code.N), leastFew, mostFew);
        });
    }

    [Fact]
    public void HardClippedAndSilentFramesNeverGuess()
    {
        Random random = new(1);
        float[] samples = [.. Enumerable.Range(0, 256 * 20).Select(_ => (float)random.Gaussian())];
        sbyte[][] signals =
        [
            [.. samples.Select(sample => (sbyte)Math.Sign(sample))],
            samples.Quantized(200),
            new sbyte[256],
        ];
        Assert.All(signals, signal => Assert.Equal(0, ShareBelow(256, signal, 256)));
    }

    /// <summary>The magnitudes of a fine channel, with so many wrong signs that most guesses fail, and SC often.</summary>
    private static sbyte[] Misleading(ICodec codec, byte[] messages, Random random)
    {
        double flips = 0.14 * (1 - (double)codec.Definition.K / codec.Definition.N) - 0.01;
        return codec
            .Send(messages, symbol =>
                symbol * (random.NextDouble() < flips ? -1 : 1) * (random.Next(30) == 0 ? 26 : random.Next(4, 17))
            )
            .Quantized(1);
    }

    /// <summary>Tiny steps in opposite directions break any tie in opposite ways.</summary>
    private static bool IsTied(ICodec codec, sbyte[] frame)
    {
        Random random = new(1);
        float[] steps = [.. frame.Select(_ => (random.NextSingle() - 0.5f) / 16)];
        var up = codec.DecodeEach([.. frame.Zip(steps, (llr, step) => llr + step)]);
        var down = codec.DecodeEach([.. frame.Zip(steps, (llr, step) => llr - step)]);
        return up.FramesUnlike(down.Messages) > 0;
    }

    private static IGuessingProgram ProgramOf(ICodec codec) =>
        Assert.IsAssignableFrom<IGuessingProgram>(Activator.CreateInstance(codec.GetType().GenericTypeArguments[0]));

    private static unsafe double ShareBelow(int limit, sbyte[] bytes, int n) =>
        bytes
            .Chunk(n)
            .Average(frame =>
            {
                fixed (sbyte* llrs = frame)
                {
                    return ByteSurvey.Of(llrs, n, 0).Spread(llrs, n) < limit ? 1.0 : 0;
                }
            });
}
