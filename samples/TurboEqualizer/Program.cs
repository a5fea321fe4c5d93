// Turbo equalization: an equalizer and the decoder take turns, and each gets what the other has found out.
using MeraGen;
using TurboEqualizer;

const int N = 128;
const int K = 64;
const int Passes = 4;
const int Frames = 10_000;

RuntimeCodec codec = new(
    new CodeDefinition(
        new CodeOptions
        {
            N = N,
            K = K,
            ListSize = 32,
        }
    )
);
Random random = new(1);

// The interleaver parts the bits that an echo mixes.
int[] order = [.. Enumerable.Range(0, N)];
random.Shuffle(order);

Console.WriteLine($"Eb/N0, dB   FER after 1 pass   After {Passes}");
foreach (double ebN0 in new[] { 3.5, 4, 4.5, 5 })
{
    EchoChannel channel = new(Llr.NoiseSigma(ebN0, (double)K / N), random);
    int[] errors = new int[Passes];
    for (int frame = 0; frame < Frames; frame++)
    {
        SendOneFrame(channel, errors);
    }

    Console.WriteLine($"{ebN0, 9:0.0} {(double)errors[0] / Frames, 18:0.0e0} {(double)errors[^1] / Frames, 9:0.0e0}");
}

void SendOneFrame(EchoChannel channel, int[] errors)
{
    (byte[] sent, byte[] decoded, byte[] codeword) = (new byte[K / 8], new byte[K / 8], new byte[N / 8]);
    random.NextBytes(sent);
    codec.Encode(sent, codeword);
    double[] samples = channel.Send([.. order.Select(i => codeword[i / 8] >> i % 8 & 1)]);

    (float[] llrs, float[] posteriors) = (new float[N], new float[N]);
    for (int pass = 0; pass < Passes; pass++)
    {
        // The equalizer gets only what the decoder has added.
        double[] priors = [.. order.Select(i => (double)posteriors[i] - llrs[i])];
        foreach ((int i, double llr) in order.Zip(channel.Equalize(samples, priors)))
        {
            llrs[i] = (float)llr;
        }

        codec.DecodeSoft(llrs, decoded, posteriors);
        errors[pass] += decoded.SequenceEqual(sent) ? 0 : 1;
    }
}
