using MeraGen.Diagnosis;
using MeraGen.Samples;
using static MeraGen.Tests.SampleFiles;

namespace MeraGen.Tests;

/// <summary>Samples that do not decode as they are read get their true cause, in both message formats.</summary>
public class DiagnosisTests
{
    private static readonly byte[] Message = UserData.Lines(25, 1);

    [Theory]
    [InlineData("i2", SignalFormat.Int8, "with SignalFormat = Int16.")]
    [InlineData("i2", SignalFormat.Float32, "with SignalFormat = Int16.")]
    [InlineData("f8", SignalFormat.Float32, "with SignalFormat = Float64.")]
    [InlineData("f4", SignalFormat.Int16, "with SignalFormat = Float32.")]
    [InlineData(">f4", SignalFormat.Float32, "as big-endian 32-bit floats, once those are converted to Float32.")]
    public void AnotherTypeIsNamed(string type, SignalFormat given, string cause) =>
        MustSay(cause, given, signal => signal.As(type));

    [Theory]
    [InlineData("i1", SignalFormat.Int8, "8-bit signed integers, once their real parts are taken alone.")]
    [InlineData("u1", SignalFormat.UInt8, "8-bit unsigned integers, once their real parts are taken alone.")]
    [InlineData("i2", SignalFormat.Int16, "16-bit signed integers, once their real parts are taken alone.")]
    [InlineData(
        "u1",
        SignalFormat.Complex64,
        "8-bit unsigned integers, once their real parts are taken alone, and then with SignalFormat = UInt8."
    )]
    [InlineData(
        "i2",
        SignalFormat.Bits,
        "16-bit signed integers, once their real parts are taken alone, and then with SignalFormat = Int16."
    )]
    public void ComplexIntegersAreNamed(string type, SignalFormat given, string cause) =>
        MustSay("as complex pairs of " + cause, given, signal => Pairs(signal, NoiseLike(signal)).As(type));

    [Theory]
    [InlineData("f4", SignalFormat.Complex64, "32-bit floats, once that is swapped with the real one.")]
    [InlineData("i2", SignalFormat.Int16, "16-bit signed integers, once that is taken alone.")]
    public void TheImaginaryAxisIsNamed(string type, SignalFormat given, string cause) =>
        MustSay("from the imaginary axis of its complex pairs of " + cause, given, signal =>
            Pairs(NoiseLike(signal), signal).As(type)
        );

    [Fact]
    public void LevelsAreNamed()
    {
        MustSay(
            "once 0.5 is subtracted from each sample, since its levels have that offset, "
                + "and then with InvertSign = true.",
            SignalFormat.Float32,
            signal => signal.Select(sample => sample < 0 ? 1f : 0).As("f4"),
            versions: [1]
        );
        MustSay(
            "once 100 is subtracted from each sample, since its levels have that offset.",
            SignalFormat.Float32,
            signal => signal.Select(sample => 100 + sample).As("f4"),
            versions: [1]
        );
        MustSay("with SignalFormat = Unpacked.", SignalFormat.Int8, signal =>
            [.. signal.Select(sample => (byte)(sample < 0 ? 1 : 0))]
        );
    }

    [Fact]
    public void ASlipAtTheStartIsNamed()
    {
        const string Cause = "dropped, since the stream has slipped by part of a sample";
        MustSay($"once its first 1 byte is {Cause}.", SignalFormat.Float32, signal => [7, .. signal.As("f4")]);
        MustSay($"once its first 1 byte is {Cause}, and then with Search = true.", SignalFormat.Int16, signal =>
            signal.As("i2")[1..]
        );
    }

    [Theory]
    [InlineData(false, 1, "the stream has slipped by part of a sample: more decodes once 3 bytes are dropped there.")]
    [InlineData(true, 1, "the stream has slipped by part of a sample: more decodes once 3 bytes are dropped there.")]
    [InlineData(false, 12, "more decodes with Search = true.")]
    public void ASlipInTheMiddleIsNamed(bool search, int bytesLost, string cause)
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, Search = search });
        byte[] signal = codec.Samples(Radio.Text(40_000)).Noisy(3).As("f4");
        const int At = 4 * (600 * Listed.N + 100);
        var report = codec.Decode(
            new MemoryStream([.. signal[..At], .. signal[(At + bytesLost)..]]),
            SignalFormat.Float32,
            Stream.Null
        );
        Assert.EndsWith($"After byte {At - 400} of the samples, {cause}", report.ToString());
    }

    [Fact]
    public void AHeaderOfAnotherKindIsNamed()
    {
        const string Remedy = "which is not read; save it as WAV, .npy or raw samples.";
        MustSay($"with Search = true. The input starts like a MATLAB file, {Remedy}", SignalFormat.Float32, signal =>
            [.. "MATLAB 5.0"u8, .. new byte[174], .. signal.As("f4")]
        );
        byte[] compressed = [.. "fLaC"u8, .. Radio.Text(100)];
        Assert.Equal(
            $"Nothing decoded. The input starts like a FLAC file, {Remedy}",
            new MessageCodec(Listed.Codec).Decode(compressed, Stream.Null).ToString()
        );
    }

    [Fact]
    public void AHeaderLeavesOnlyTheCausesThatItAllows() =>
        MustSay(
            "from the imaginary axis of its complex pairs of 32-bit floats, once that is swapped with the real one.",
            SignalFormat.Bits,
            signal => Npy(Pairs(NoiseLike(signal), signal).As("f4"), "'<c8'", $"{signal.Length},")
        );

    /// <summary>Integers have the signs of floats, and decode where only the floats' magnitudes are at fault.</summary>
    [Fact]
    public void NoOtherTypeIsBlamedForWildMagnitudes()
    {
        MessageCodec codec = new(Listed.Codec);
        float[] signal =
        [
            .. codec
                .Samples(Message)
                .Select(
                    (symbol, i) =>
                        symbol
                        * (
                            i % 7 > 0 ? 1
                            : i % 21 > 0 ? 30
                            : -30
                        )
                ),
        ];
        Assert.True(codec.First([.. signal.Select(sample => (float)Math.Sign(sample))]).Report.IsComplete);
        Assert.StartsWith("Nothing decoded, and no cause was found.", codec.First(signal).Report.ToString());
    }

    [Fact]
    public async Task CancellingTheCallEndsItsDiagnosis()
    {
        MessageCodec codec = new(Listed.Codec);
        using CancellationTokenSource stop = new();
        using MemoryStream signal = new(codec.Signal(Message, SignalFormat.Unpacked));
        var report = await codec.DecodeAsync(signal, SignalFormat.Bits, Stream.Null, stop.Token);
        await stop.CancelAsync();
        Assert.Equal("Nothing decoded.", report.ToString());
    }

    /// <summary>Under CRC-4, nearly every guess passes its first frame. The list must add nothing either.</summary>
    [Theory]
    [InlineData(128, 1_000)]
    [InlineData(20_000, 100_000)]
    [InlineData(1 << 21, 100_000)]
    public void TheWorkIsInProportionToTheSignalUpToALimit(int bytes, int mostFrames)
    {
        CountingCodec counter = new(Beacon.Codec);
        Conventions given = new(SampleFormat.Of(SignalFormat.Bits), Interleave: 1, Version: 2, Search: false);
        Assert.Null(new SignalDiagnosis(counter, given, Radio.Text(bytes), default).OfStart(hasHeader: false));
        Assert.InRange(counter.Frames, 100, 2 * mostFrames);
        Assert.Equal(1, counter.MostPaths);
    }

    [Fact]
    public void NoiseGetsNoCauseAndTakesLittleMemory()
    {
        var report = new MessageCodec(Listed.Codec).Decode(Radio.Text(1 << 20), Stream.Null);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("no cause was found. The start of the signal was tried with", report.ToString());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    private static float[] NoiseLike(float[] signal) => new float[signal.Length].Noisy(6, seed: 2);

    private static void MustSay(string cause, SignalFormat given, Func<float[], byte[]> save, int[]? versions = null) =>
        Assert.All(versions ?? [1, 2], version =>
        {
            MessageCodec codec = new(Listed.Codec, new() { Version = version });
            using MemoryStream file = new(save(codec.Samples(Message).Noisy(6)));
            Assert.Equal(
                $"Nothing decoded, but the start of the signal decodes {cause}",
                codec.Decode(file, given, Stream.Null).ToString()
            );
        });
}
