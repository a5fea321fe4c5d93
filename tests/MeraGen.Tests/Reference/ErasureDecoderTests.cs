namespace MeraGen.Tests;

public class ErasureDecoderTests
{
    [Theory]
    [InlineData(16, 8, BoundaryMode.Periodic, CrcKind.None, false)]
    [InlineData(21, 7, BoundaryMode.Open, CrcKind.None, true)]
    [InlineData(75, 6, BoundaryMode.Open, CrcKind.Crc8, false)]
    public void ItDecodesExactlyWhenOneMessageFits(int n, int k, BoundaryMode boundary, CrcKind crc, bool systematic)
    {
        CodeDefinition code = new(
            new()
            {
                N = n,
                K = k,
                Boundary = boundary,
                Crc = crc,
                Systematic = systematic,
            }
        );
        bool[][] codewords =
        [
            .. Enumerable
                .Range(0, 1 << k)
                .Select(message => PackedBits.Unpack(new ReferenceCodec(code).Encoded([(byte)message]), n)),
        ];
        ErasureDecoder decoder = new(code);
        Random random = new(n);
        HashSet<int> outcomes = [];
        for (int trial = 0; trial < 400; trial++)
        {
            double erased = random.NextDouble();
            float[] llrs =
            [
                .. codewords[random.Next(1 << k)]
                    .Select(bit =>
                        random.NextDouble() < erased ? (trial % 2 == 0 ? 0 : float.NaN)
                        : bit != (random.Next(4 * n) == 0) ? -2f
                        : 2f
                    ),
            ];
            int[] fitting =
            [
                .. Enumerable
                    .Range(0, 1 << k)
                    .Where(message =>
                        codewords[message].Zip(llrs).All(pair => !(pair.First ? pair.Second > 0 : pair.Second < 0))
                    ),
            ];
            byte[] output = [0xEE];
            Assert.Equal(fitting.Length == 1, decoder.TryDecode(llrs, output));
            Assert.Equal(fitting.Length == 1 ? fitting[0] : 0xEE, output[0]);
            outcomes.Add(Math.Min(2, fitting.Length));
        }

        Assert.Equal(3, outcomes.Count);
    }

    [Fact]
    public void ItFillsInMoreThanSuccessiveCancellation()
    {
        Random random = new(1);
        byte[] messages = Frames.Messages(Link.Definition, 20, random);
        byte[] output = new byte[Link.MessageBytes];
        float[] llrs = Link.Codec.Send(messages, symbol => random.NextDouble() < 0.43 ? 0 : symbol);
        ErasureDecoder decoder = new(Link.Definition);
        Assert.InRange(Link.Codec.DecodeAll(llrs).FramesUnlike(messages), 5, 20);
        Assert.Equal(
            messages,
            llrs.Chunk(Link.N).SelectMany(frame => decoder.TryDecode(frame, output) ? output.ToArray() : [])
        );
    }
}
