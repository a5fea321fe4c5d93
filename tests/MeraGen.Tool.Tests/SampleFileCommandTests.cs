using System.Buffers.Binary;
using System.Text;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Tests;

/// <summary>WAV, .npy and SigMF files by name. .ci/tool.sh has sox and NumPy read and write them too.</summary>
public class SampleFileCommandTests : ToolTest
{
    private const string Code = "--n 61 --k 40 --format-version 2";

    private static readonly byte[] Message = [.. "a message"u8];

    [Theory]
    [InlineData("x.wav", "", "RIFF")]
    [InlineData("x.WAV", " --format uint8 --invert-sign", "RIFF")]
    [InlineData("x.wav", " --format int8", "RIFF")]
    [InlineData("x.wav", " --format complex64", "RIFF")]
    [InlineData("x.npy", "", "'<f4', 'fortran_order': False, 'shape': (427,)")]
    [InlineData("x.npy", " --format unpacked", "'|b1', 'fortran_order': False, 'shape': (427,)")]
    [InlineData("x.npy", " --format bits", "'|u1', 'fortran_order': False, 'shape': (54,)")]
    [InlineData("x.npy", " --msb-first", "'|u1', 'fortran_order': False, 'shape': (54,)")]
    [InlineData("x.npy", " --format complex64", "'<c8', 'fortran_order': False, 'shape': (427,)")]
    public void TheOutputsNameDecidesItsKind(string name, string flags, string inHeader)
    {
        Succeed($"encode {Code} -o ~{name}{flags}", Message);
        Assert.Contains(inHeader, Encoding.Latin1.GetString(File.ReadAllBytes(At(name))));
        Assert.Equal(Message, Succeed($"decode ~{name} {Code}{flags}").Piped);
    }

    [Fact]
    public void AWavFileStatesItsRateAndLengths()
    {
        Assert.Contains(
            "gets uint8",
            Succeed($"encode {Code} -o ~x.wav --format int8 --sample-rate 9600", Message).Error
        );
        byte[] file = File.ReadAllBytes(At("x.wav"));
        Assert.Equal((file.Length - 8, 9600, 427), (After("RIFF"u8, 0), After("fmt "u8, 8), After("data"u8, 0)));
        Assert.Equal(0, file.Length % 2);
        Refuse($"encode {Code} -o ~x.npy --sample-rate 9600", "--sample-rate needs an --output that ends in .wav");

        int After(ReadOnlySpan<byte> name, int offset) =>
            BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(file.AsSpan().IndexOf(name) + 4 + offset));
    }

    [Fact]
    public void AWavFilePast4GiBIsRf64()
    {
        WavOutput wav = new(SignalFormat.Int16, 8000);
        byte[] header = wav.Header(5L << 30);
        Assert.Equal(wav.Header(null).Length, header.Length);
        Assert.StartsWith("RF64", Encoding.Latin1.GetString(header));
        Assert.Equal(5L << 30, Samples.FileHeader.Parse(header, default)!.Layouts.Single().Bytes);
    }

    [Theory]
    [InlineData("cf32_le", "complex64")]
    [InlineData("rf64_le", "float64")]
    [InlineData("ri16_le", "int16")]
    [InlineData("ru8", "uint8")]
    public void ASigMFRecordingIsReadByEitherName(string type, string format)
    {
        Succeed($"encode {Code} --format {format} -o ~a.sigmf-data", Message);
        Assert.Equal(Message, Succeed($"decode ~a.sigmf-data {Code} --format {format}").Piped);
        File.WriteAllText(
            At("a.sigmf-meta"),
            $$"""{"global": {"core:datatype": "{{type}}"}, "captures": []}""",
            Encoding.UTF8
        );
        Assert.Equal(Message, Succeed($"decode ~a.sigmf-meta {Code}").Piped);
        Assert.Equal(Message, Succeed($"decode ~a.sigmf-data {Code}").Piped);
    }

    [Fact]
    public void ASigMFRecordingMayDescribeAnotherFile()
    {
        byte[] samples = Succeed($"encode {Code} --format int16", Message).Piped;
        byte[] onSecondAxis = [.. samples.Chunk(2).SelectMany(value => new byte[] { 0, 0, value[1], value[0] })];
        File.WriteAllBytes(At("raw.dat"), [1, 2, 3, .. onSecondAxis, .. new byte[1000]]);
        File.WriteAllText(
            At("a.sigmf-meta"),
            """
            {"global": {"core:datatype": "ci16_be", "core:dataset": "raw.dat", "core:trailing_bytes": 1000},
             "captures": [{"core:sample_start": 0, "core:header_bytes": 3}]}
            """
        );
        var outcome = Succeed($"decode ~a.sigmf-meta {Code}");
        Assert.Equal(Message, outcome.Piped);
        Assert.Equal("", outcome.Error);
    }

    [Theory]
    [InlineData("{\n,", "line 2 is not JSON")]
    [InlineData("[]", "no global object")]
    [InlineData("""{"global": {}}""", "gives no core:datatype")]
    [InlineData("""{"global": {"core:datatype": 3}}""", "core:datatype is no string")]
    [InlineData("""{"global": {"core:datatype": "cf32"}}""", "'cf32', which is none of SigMF's")]
    [InlineData("""{"global": {"core:datatype": "ci8", "core:num_channels": 4}}""", "has 4 channels")]
    [InlineData("""{"global": {"core:datatype": "ci8", "core:trailing_bytes": -1}}""", "is no count")]
    [InlineData(
        """{"global": {"core:datatype": "ci8"}, "captures": [{}, {"core:header_bytes": 4}]}""",
        "headers lie between"
    )]
    [InlineData("""{"global": {"core:datatype": "ci8"}}""", "a.sigmf-data: there is no such file")]
    public void ASigMFFileThatCannotBeReadSaysWhy(string meta, string cause)
    {
        File.WriteAllText(At("a.sigmf-meta"), meta);
        Refuse($"decode ~a.sigmf-meta {Code}", cause);
    }

    [Theory]
    [InlineData(@"\\.\COM3", true)]
    [InlineData(@"\\?\com12", true)]
    [InlineData(@"\\.\NUL", true)]
    [InlineData(@"\\.\pipe\radio", true)]
    [InlineData(@"\\gateway\pipe\radio", true)]
    [InlineData(@"\\.\C:\signal.wav", false)]
    [InlineData(@"\\server\share\pipe\signal.wav", false)]
    [InlineData(@"C:\pipe\COM3.wav", false)]
    public void WindowsDevicesAreKnownByTheirSpelling(string fullPath, bool isDevice) =>
        Assert.Equal(isDevice, Devices.IsWindowsDevice(fullPath));
}
