using CsCheck;
using MeraGen.Samples;
using static MeraGen.Tests.SampleFiles;

namespace MeraGen.Tests;

/// <summary>WAV and .npy files, whose headers give their format.</summary>
public class SampleFileTests
{
    private static readonly MessageCodec Codec = new(Listed.Codec, new() { Version = 2 });
    private static readonly byte[] Message = UserData.Lines(20, 1);
    private static readonly float[] Samples = Codec.Samples(Message).Noisy(1);
    private static readonly float[] Complex = [.. Pairs(Samples, new float[Samples.Length].Noisy(1, seed: 2))];
    private static readonly float[] Swapped = [.. Complex.Chunk(2).SelectMany(pair => pair.Reverse())];

    public static TheoryData<string, byte[]> Unreadable =>
        new()
        {
            { "6 channels", Wav(new byte[120], 1, 16, channels: 6) },
            { "encoding 7 with 8 bits", Wav(new byte[120], 7, 8) },
            { "ends within its WAV or .npy header", Wav(new byte[120], 1, 16)[..30] },
            { "type '<U2'", Npy(new byte[8], "'<U2'", "1,") },
            { "type 'record'", Npy(new byte[8], "[('a', '<f4')]", "2,") },
            { "stored by columns", Npy(new byte[16], "'<f4'", "2, 4", "True") },
            { "gives no shape", Npy(new byte[16], "'<f4'", "x") },
        };

    [Theory]
    [InlineData("u1", 1, 8)]
    [InlineData("i2", 1, 16)]
    [InlineData("i3", 1, 24)]
    [InlineData("i4", 1, 32)]
    [InlineData("f4", 3, 32)]
    [InlineData("f8", 3, 64)]
    public void AWavFileNeedsNoFormat(string type, int encoding, int bits)
    {
        MustDecodeCleanly(Wav(Samples.As(type), encoding, bits));
        MustDecodeCleanly(Wav(Complex.As(type), encoding, bits, channels: 2));
        MustDecodeCleanly(Wav(Swapped.As(type), encoding, bits, channels: 2));
    }

    [Theory]
    [InlineData("24 low")]
    [InlineData("24 low, unsigned top")]
    [InlineData("i4")]
    public void TwentyFourBitsMayLieInFourBytes(string type)
    {
        MustDecodeCleanly(Wav(Samples.As(type), 1, 24, room: 4));
        MustDecodeCleanly(Wav(Swapped.As(type), 1, 24, channels: 2, room: 4));
    }

    [Fact]
    public void TheSearchFindsEitherChannelThoughTheOtherIsLouder()
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, Search = true });
        float[] signal = [.. new float[3000], .. Samples.Select(sample => sample / 10)];
        float[] noise = Radio.Noise(signal.Length, seed: 3);
        Assert.All([Pairs(signal, noise), Pairs(noise, signal)], pairs =>
        {
            using MemoryStream output = new();
            (codec.Decode(Wav(pairs.As("f4"), 3, 32, channels: 2), output), output.ToArray()).MustBe(Message);
        });
    }

    [Fact]
    public void AnRf64FileEndsWhereItsLongLengthSays()
    {
        int half = Samples.Length / 2;
        MustDecodeCleanly([.. Rf64(Samples[..half].As("i2")), .. Rf64(Samples[half..].As("i2"))]);
    }

    [Fact]
    public void TwoColumnsAreTwoChannelsOrOneSignal()
    {
        string shape = $"{Samples.Length}, 2";
        float[] noise = Radio.Noise(Samples.Length, seed: 3);
        MustDecodeCleanly(Npy(Complex.As("f4"), "'<f4'", shape));
        MustDecodeCleanly(Npy(Swapped.As("i2"), "'<i2'", shape));
        MustDecodeCleanly(Npy(Samples.As("f4"), "'<f4'", $"{Samples.Length / 2}, 2"));
        MustDecodeCleanly(Npy(Samples.Concat(noise).As("f8"), "'<f8'", shape, fortranOrder: "True"));
        MustDecodeCleanly(Npy(noise.Concat(Samples).As("f8"), "'<f8'", shape, fortranOrder: "True"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnArrayOfBytesMayHoldPackedBits(bool msbFirst)
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, MsbFirst = msbFirst });
        byte[] bits = codec.Encode(Message);
        using MemoryStream output = new();
        (codec.Decode(Npy(bits, "'|u1'", $"{bits.Length},"), output), output.ToArray()).MustBe(Message);
    }

    [Theory]
    [InlineData(2, "003C", 1)]
    [InlineData(2, "0180", -5.9604645e-8f)]
    [InlineData(2, "00FC", float.NegativeInfinity)]
    [InlineData(2, "007E", float.NaN)]
    [InlineData(10, "00000000000000A000C0", -2.5f)]
    [InlineData(10, "00000000000000000000", 0)]
    [InlineData(10, "0000000000000080FF7F", float.PositiveInfinity)]
    [InlineData(16, "0000000000000000000000000080FD3F", 0.375f)]
    public void FloatsOfOtherSizesHaveTheirValues(int bytes, string hex, float expected)
    {
        float[] value = new float[1];
        SampleReader.ReadFloats(new(ValueKind.Float, bytes), Convert.FromHexString(hex), value);
        Assert.Equal(expected, value[0]);
    }

    /// <summary>
    /// Programs that write to a pipe cannot know the length, and one that is killed leaves it too short.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0x7FFFF000)]
    [InlineData(uint.MaxValue)]
    [InlineData(4096)]
    public void AWavFileWithAWrongLengthLosesNoSample(uint length) =>
        MustDecodeCleanly(Wav(Samples.As("i2"), 1, 16, claimedLength: length));

    [Theory]
    [InlineData("|u1", "u1")]
    [InlineData("|i1", "i1")]
    [InlineData("<i2", "i2")]
    [InlineData(">i2", ">i2")]
    [InlineData("<u4", "u4")]
    [InlineData("<u8", "u8")]
    [InlineData("<f2", "f2")]
    [InlineData(">f2", ">f2")]
    [InlineData("<f16", "x87")]
    [InlineData("<f16", "quad")]
    [InlineData("<f4", "f4")]
    [InlineData("<f8", "f8")]
    [InlineData(">f8", ">f8")]
    public void AnNpyFileNeedsNoFormat(string name, string type)
    {
        MustDecodeCleanly(Npy(Samples.As(type), $"'{name}'", $"{Samples.Length},"));
        MustDecodeCleanly(Npy(Samples.As(type), $"'{name}'", $"{Samples.Length / Listed.N}, {Listed.N}"));
    }

    [Fact]
    public void ComplexArraysAndBitsAreReadToo()
    {
        string shape = $"{Samples.Length},";
        byte[] bits = Codec.Signal(Message, SignalFormat.Unpacked);
        MustDecodeCleanly(Npy(Complex.As("f4"), "'<c8'", shape));
        MustDecodeCleanly(Npy(Complex.As("f8"), "'<c16'", shape));
        MustDecodeCleanly(Npy(Complex.As("x87"), "'<c32'", shape));
        MustDecodeCleanly(Npy(bits, "'|b1'", shape));
        MustDecodeCleanly(Npy(Raw(bits.Select(bit => (long)bit)), "'<i8'", shape), SignalFormat.Unpacked);
        MustDecodeCleanly(Npy(bits, "'|u1'", shape), SignalFormat.Unpacked);
    }

    [Fact]
    public void FilesMayFollowEachOther()
    {
        int half = Samples.Length / 2 + 1;
        MustDecodeCleanly([
            .. Wav(Samples[..half].As("i1").Select(b => (byte)(b ^ 128)).ToArray(), 1, 8),
            .. Npy(Samples[half..].As("i1"), "'|i1'", $"{Samples.Length - half},"),
        ]);
    }

    [Theory]
    [MemberData(nameof(Unreadable))]
    public void AFileThatCannotBeReadSaysWhy(string cause, byte[] file) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Codec.Decode(file, Stream.Null)).Message);

    [Fact]
    public void AnyDamagedHeaderGivesTheMessageOrAnError() => Gen.Int.Seeded(600, seed =>
        {
            Random random = new(seed);
            byte[] file =
                seed % 2 == 0 ? Wav(Samples.As("i2"), 1, 16) : Npy(Samples.As("i2"), "'<i2'", $"{Samples.Length},");
            for (int damage = random.Next(1, 4); damage > 0; damage--)
            {
                file[random.Next(80)] = (byte)(random.Next(2) == 0 ? 0xFF : random.Next(128));
            }

            using MemoryStream output = new();
            MessageReport? report = null;
            var error = Record.Exception(() => report = Codec.Decode(file, output));
            Assert.True(
                error is InvalidDataException || (error is null && (report!, output.ToArray()).IsPartOf(Message)),
                $"{error}"
            );
        });

    private static void MustDecodeCleanly(byte[] file, SignalFormat given = SignalFormat.Bits) =>
        Assert.All([5, 1 << 16], piece =>
        {
            using MemoryStream output = new();
            var report = Codec.Decode(new Trickle(file, piece), given, output);
            (report, output.ToArray()).MustBe(Message);
            Assert.Equal(0, report.DamagedFrames);
        });
}
