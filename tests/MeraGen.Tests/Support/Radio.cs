using System.Runtime.InteropServices;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tests;

/// <summary>Messages as samples of ±1, seeded noise, and what a receiver makes of them.</summary>
internal static class Radio
{
    public static byte[] Text(int length, int seed = 1)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static byte[] Signal(this MessageCodec codec, byte[] message, SignalFormat format)
    {
        using MemoryStream signal = new();
        codec.Encode(new MemoryStream(message), signal, format);
        return signal.ToArray();
    }

    public static float[] Samples(this MessageCodec codec, byte[] message) =>
        Floats(codec.Signal(message, SignalFormat.Float32));

    public static float[] Floats(byte[] bytes) => MemoryMarshal.Cast<byte, float>(bytes).ToArray();

    public static float[] Noise(int count, int seed = 1)
    {
        var noise = new float[(count + 31) / 32 * 32];
        new RandomLanes(seed).FillGaussian(noise);
        return noise[..count];
    }

    public static float[] Noisy(this float[] samples, double esN0, int seed = 1)
    {
        float sigma = (float)Llr.NoiseSigma(esN0, 1);
        float[] noisy = Noise(samples.Length, seed);
        for (int i = 0; i < noisy.Length; i++)
        {
            noisy[i] = samples[i] + sigma * noisy[i];
        }

        return noisy;
    }

    public static float[] Negated(this float[] samples) => [.. samples.Select(sample => -sample)];

    public static float[] Erasing(this float[] samples, int n, params int[] frames) =>
        [.. samples.Select((sample, i) => frames.Contains(i / n) ? 0 : sample)];

    public static (MessageReport Report, byte[] Bytes) First(this MessageCodec codec, float[] samples)
    {
        using MemoryStream received = new();
        return (codec.Decode(samples, received), received.ToArray());
    }

    public static List<(MessageReport Report, byte[] Bytes)> All(
        this MessageCodec codec,
        float[] samples,
        int piece = int.MaxValue
    ) =>
        codec.All(SignalFormat.Float32, receiver =>
            Array.ForEach([.. samples.Chunk(piece)], part => receiver.Write(part))
        );

    public static List<(MessageReport Report, byte[] Bytes)> AllOfBits(this MessageCodec codec, byte[] bits) =>
        codec.All(SignalFormat.Bits, receiver => receiver.Write(bits));

    private static List<(MessageReport Report, byte[] Bytes)> All(
        this MessageCodec codec,
        SignalFormat format,
        Action<MessageReceiver> feed
    )
    {
        List<(MessageReport, byte[])> messages = [];
        using MemoryStream received = new();
        var receiver = codec.CreateReceiver(format, received, report =>
        {
            messages.Add((report, received.ToArray()));
            received.SetLength(0);
        });
        feed(receiver);
        receiver.Finish();
        return messages;
    }

    public static void MustBe(this (MessageReport Report, byte[] Bytes) received, byte[] message)
    {
        Assert.True(received.Report.IsComplete, received.Report.IsComplete ? null : received.Report.ToString());
        Assert.True(message.AsSpan().SequenceEqual(received.Bytes));
    }

    /// <summary>Whether every byte that is not listed as lost is that of the message.</summary>
    public static bool IsPartOf(this (MessageReport Report, byte[] Bytes) received, byte[] message) =>
        received.Bytes.Length == received.Report.Length
        && received
            .Bytes.Index()
            .All(item =>
                (item.Index < message.Length && message[item.Index] == item.Item)
                || received.Report.Lost.Any(range =>
                    item.Index >= range.Offset && item.Index < range.Offset + range.Length
                )
            );
}
