namespace MeraGen.Tests;

/// <summary>Bursts as arrays, and channels for them.</summary>
internal static class Bursts
{
    /// <summary>Null if it fails.</summary>
    public static byte[]? Decoded(this DatagramCodec codec, float[] llrs)
    {
        byte[] payload = new byte[DatagramCodec.MaxPayloadBytes];
        return codec.TryDecode(llrs, payload, out int length) ? payload[..length] : null;
    }

    /// <summary>Zeros, text, a record with its own checksum, or random bytes.</summary>
    public static byte[] Payload(int length, Random random)
    {
        byte[] bytes = new byte[length];
        random.NextBytes(bytes);
        return random.Next(4) switch
        {
            0 => new byte[length],
            1 => Radio.Text(length, random.Next()),
            2 when length >= 4 => UserData.Record(length, random.Next()),
            _ => bytes,
        };
    }

    public static float[] Symbols(byte[] bits) =>
        [.. PackedBits.Unpack(bits, 8 * bits.Length).Select(bit => bit ? -1f : 1)];

    public static float[] Noise(int count, Random random, double sigma = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)(sigma * random.Gaussian()))];

    /// <summary>Under fading, each sample is weighed by its gain, as a receiver that knows the channel would.</summary>
    public static float[] Noisy(byte[] bits, double esN0Db, Random random, bool fades = false)
    {
        double sigma = Llr.NoiseSigma(esN0Db, 1);
        return
        [
            .. from symbol in Symbols(bits)
            let gain = fades ? Math.Sqrt(-Math.Log(1 - random.NextDouble())) : 1
            select (float)(gain * (gain * symbol + sigma * random.Gaussian())),
        ];
    }

    public static float[] Times(this float[] samples, float gain) => [.. samples.Select(sample => gain * sample)];
}
