using MeraGen.Decoding.Llrs;
using MeraGen.Reference;

namespace MeraGen.Tests;

/// <summary>Runs of erased or weak LLRs, where later frozen positions cannot tell a wrong path from the right one.</summary>
[Trait("Category", "Codec")]
public class FadeTests
{
    private const double Threshold = 0.99;

    /// <summary>Each code has every other LLR certain, strong, or noisy.</summary>
    [Theory]
    [InlineData(nameof(Link), 40)]
    [InlineData(nameof(Polar), 200)]
    [InlineData(nameof(Exactly), 100)]
    [InlineData(nameof(Packet), 200)]
    [InlineData(nameof(Beacon), 400)]
    [InlineData(nameof(Tiny), 400)]
    public void ErasuresThatHideAnotherMessageLeaveAtMostOneHalf(string name, int count)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        ErasureDecoder oracle = new(code);
        Random random = new(1);
        Func<int, double>[] channels =
        [
            symbol => symbol * double.PositiveInfinity,
            symbol => 30 * symbol,
            Frames.Awgn(code, 9, random),
        ];
        (int Ambiguous, int Accepted) seen = default;
        for (int frame = 0; frame < count; frame++)
        {
            byte[] sent = Frames.Messages(code, 1, random);
            int length = random.Next(code.N - code.K + 4);
            int start = random.Next(2) * random.Next(code.N - length);
            bool isRun = random.Next(4) > 0;
            bool[] erased =
            [
                .. Enumerable
                    .Range(0, code.N)
                    .Select(i => isRun ? i >= start && i < start + length : random.Next(code.N) < length),
            ];
            float[] Erased(Func<int, double> channel) =>
                [.. codec.Send(sent, channel).Select((llr, i) => erased[i] ? 0 : llr)];

            byte[] message = new byte[code.MessageBytes];
            bool isDetermined = oracle.TryDecode(Erased(symbol => symbol), message);
            double confidence = codec.DecodeWithConfidence(Erased(channels[frame % 3]), message);
            Assert.InRange(confidence, 0, isDetermined ? 1 : 0.5);
            Assert.True(confidence < Threshold || frame % 3 == 2 || sent.SequenceEqual(message));
            seen = (seen.Ambiguous + (isDetermined ? 0 : 1), seen.Accepted + (confidence >= Threshold ? 1 : 0));
        }

        Assert.InRange(seen.Ambiguous, count / 20, count);
        Assert.InRange(seen.Accepted, count / 4, count);
    }

    /// <summary>SC must guess here, and is sometimes right. Only the list knows that no other guess fits.</summary>
    [Fact]
    public void AGuessThatTheListConfirmsIsAccepted()
    {
        var code = Listed.Definition;
        Random random = new(2);
        int guessed = 0;
        for (int frame = 0; frame < 40; frame++)
        {
            byte[] sent = Frames.Messages(code, 1, random);
            float[] llrs = Listed.Codec.Send(sent, symbol => random.NextDouble() < 0.42 ? 0 : 30 * symbol);
            var dropped = ListDecoder.Decode(code, [.. llrs], 1).Dropped;
            if (dropped.Count(path => path.Margin == 0) is >= 1 and <= 3)
            {
                guessed++;
                Assert.InRange(Listed.DecodeWithConfidence(llrs, new byte[code.MessageBytes]), 0.9999, 1);
            }
        }

        Assert.InRange(guessed, 5, 40);
    }

    [Theory]
    [InlineData(nameof(Link), 40)]
    [InlineData(nameof(Polar), 300)]
    [InlineData(nameof(Beacon), 60)]
    public void UnderAnyFadeHardlyAWrongFrameIsAccepted(string name, int count)
    {
        var codec = Codes.Named(name);
        var code = codec.Definition;
        Random random = new(3);
        Func<int, bool>[] parts =
        [
            .. from share in new[] { 0.12, 0.27, 0.33, 0.41, 0.7, 1 }
            let length = (int)(share * code.N)
            from start in new[] { 0, (code.N - length) * 2 / 5, code.N - length }
            select (Func<int, bool>)(i => i >= start && i < start + length),
            i => i % 2 == 0,
            i => i % 4 == 3,
        ];
        (int Right, int Accepted, int Wrong) all = default;
        foreach (
            var (gain, isFaded) in new[] { 0, 0.05, 0.15, 0.3 }.SelectMany(gain => parts.Select(part => (gain, part)))
        )
        {
            byte[] sent = Frames.Messages(code, count, random);
            float[] llrs = Faded(codec, sent, 6, i => isFaded(i) ? gain : 1, random);
            var (messages, confidences) = (new byte[sent.Length], new double[count]);
            codec.DecodeBatchWithConfidence(llrs, messages, confidences);
            bool[] isRight =
            [
                .. sent.Chunk(code.MessageBytes).Zip(messages.Chunk(code.MessageBytes), Enumerable.SequenceEqual),
            ];
            int accepted = confidences.Count(value => value >= Threshold);
            int wrong = Enumerable.Range(0, count).Count(frame => confidences[frame] >= Threshold && !isRight[frame]);
            Assert.InRange(wrong, 0, 1 + accepted / 100);
            all = (all.Right + isRight.Count(right => right), all.Accepted + accepted, all.Wrong + wrong);
        }

        Assert.InRange(all.Wrong, 0, all.Accepted / 500);

        // Rejecting everything would be safe too. Some right frames are lucky guesses, which must be rejected.
        Assert.InRange(all.Accepted, all.Right / 2, all.Right);
    }

    /// <summary>A short CRC often passes a wrong guess within a fade, so the list must not stop at it.</summary>
    [Theory]
    [InlineData(0.0, 0, 38)]
    [InlineData(0.15, 0, 46)]
    [InlineData(0.1, 50, 40)]
    [Trait("Category", "Slow")]
    public void StoppingEarlyLosesNoFrameOfTheWholeList(double gain, int start, int length)
    {
        const int Count = 150;
        var code = Beacon.Definition;
        ReferenceEncoder encoder = new(code);
        Random random = new(4);
        byte[] sent = Frames.Messages(code, Count, random);
        float[] llrs = Faded(Beacon.Codec, sent, 5, i => i >= start && i < start + length ? gain : 1, random);
        int ofWholeList = llrs.Chunk(code.N)
            .Zip(sent.Chunk(code.MessageBytes))
            .Count(frame =>
            {
                var payloads = ListDecoder
                    .Decode(code, [.. frame.First], code.ListSize)
                    .Survivors.Select(path => encoder.PayloadOf(path.Inputs));
                return payloads
                        .FirstOrDefault(encoder.HasValidCrc)
                        ?.Take(code.K)
                        .SequenceEqual(PackedBits.Unpack(frame.Second, code.K)) != true;
            });
        Assert.InRange(Beacon.Codec.DecodeAll(llrs).FramesUnlike(sent), 0, ofWholeList + 1);
        Assert.InRange(Beacon.Codec.DecodeEach(llrs).FramesUnlike(sent), 0, ofWholeList + 1);
        Assert.InRange(Beacon.Codec.DecodeAll(llrs.Quantized(8)).FramesUnlike(sent), 0, ofWholeList + 3);
    }

    [Theory]
    [InlineData(32)]
    [InlineData(100)]
    [InlineData(1024)]
    public unsafe void TheCheckFollowsItsDefinitionAndSparesChannelsWithoutMemory(int n)
    {
        const int Count = 200;
        CodeDefinition code = new(new() { N = n });
        Random random = new(5);
        byte* scratch = stackalloc byte[FadeCheck.ScratchBytes(n)];
        (int FalseAlarms, int Missed, int Unlike) seen = default;
        for (int frame = 0; frame < Count; frame++)
        {
            int start = random.Next(n * 3 / 4);
            bool isFaded = frame % 2 == 0;
            float[] llrs =
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(i =>
                        Received(
                            isFaded && i >= start && i < start + n / 4 ? 0.01
                            : frame % 4 == 1 ? Math.Sqrt(-Math.Log(1 - random.NextDouble()))
                            : 1
                        )
                    ),
            ];
            fixed (float* floats = llrs)
            fixed (sbyte* bytes = llrs.Quantized(24))
            {
                bool isFound = FadeCheck.Finds<Plain<float>>(floats, n, (long)scratch);
                seen.FalseAlarms += isFound && !isFaded ? 1 : 0;
                seen.Missed += isFaded && !(isFound && FadeCheck.Finds<Plain<sbyte>>(bytes, n, (long)scratch)) ? 1 : 0;
                seen.Unlike += isFound == new StoppingRule(code, [.. llrs]).HasFade() ? 0 : 1;
            }
        }

        Assert.All([seen.FalseAlarms, seen.Missed, seen.Unlike], count => Assert.InRange(count, 0, Count / 40));

        float Received(double gain) => (float)(gain * (gain + 0.7 * random.Gaussian()));
    }

    /// <summary>True LLRs, from a receiver that knows the gain at each position.</summary>
    private static float[] Faded(ICodec codec, byte[] sent, double ebN0, Func<int, double> gainAt, Random random)
    {
        var code = codec.Definition;
        double sigma = Llr.NoiseSigma(ebN0, (double)code.K / code.N);
        int position = 0;
        return codec.Send(sent, symbol =>
        {
            double gain = gainAt(position++ % code.N);
            return 2 * gain * (gain * symbol + sigma * random.Gaussian()) / (sigma * sigma);
        });
    }
}
