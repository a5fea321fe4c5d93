using CsCheck;
using static MeraGen.Tests.SampleFiles;

namespace MeraGen.Tests;

/// <summary>WAV and .npy files, whose headers give their format.</summary>
public class SampleFileTests
{
    private static readonly MessageCodec Codec = new(Listed.Codec, new() { Version = 2 });
    private static readonly byte[] Message = UserData.Lines(20, 1);
    private static readonly float[] Samples = Codec.Samples(Message).Noisy(1);
    private static readonly float[] Complex = [.. Pairs(Samples, new float[Samples.Length].Noisy(1, seed: 2))];

    public static TheoryData<string, byte[]> Unreadable =>
        new()
        {
            { "6 channels", Wav(new byte[120], 1, 16, channels: 6) },
            { "encoding 7 with 8 bits", Wav(new byte[120], 7, 8) },
            { "ends within its WAV or .npy header", Wav(new byte[120], 1, 16)[..30] },
            { "type '<f2'", Npy(new byte[8], "'<f2'", "4,") },
            { "type 'record'", Npy(new byte[8], "[('a', '<f4')]", "2,") },
            { "stored by columns", Npy(new byte[16], "'<f4'", "2, 2", "True") },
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
        MustDecodeCleanly(Npy(bits, "'|b1'", shape));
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
