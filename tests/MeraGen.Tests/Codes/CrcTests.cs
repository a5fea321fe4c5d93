using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

[Trait("Category", "Codec")]
public class CrcTests
{
    [Theory]
    [InlineData(CrcKind.Crc8, 0xD0u)]
    [InlineData(CrcKind.Crc16, 0x6F91u)]
    [InlineData(CrcKind.Crc24, 0xC25A56u)]
    [InlineData(CrcKind.Crc32, 0x340BC6D9u)]
    public void ACodewordShowsThePublishedCheckValue(CrcKind kind, uint check)
    {
        int bytes = Crc.Of(kind).Bits / 8;
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 128,
                    Crc = kind,
                    Systematic = true,
                    Frozen = [.. Enumerable.Range(0, 56 - 8 * bytes)],
                }
            )
        );
        Assert.Equal(
            [.. "123456789"u8, .. BitConverter.GetBytes(check)[..bytes]],
            codec.Encoded("123456789"u8.ToArray())[(7 - bytes)..]
        );
    }

    /// <summary>
    /// The value for <see cref="CrcKind.Crc6"/> is the published 06 of CRC-6/G-704, after the final XOR.
    /// </summary>
    [Theory]
    [InlineData(CrcKind.Crc4, 0x3u)]
    [InlineData(CrcKind.Crc6, 0x06u ^ 0x1Fu)]
    [InlineData(CrcKind.Crc11, 0x103u)]
    public void ACodewordShowsAShortCheckValue(CrcKind kind, uint check)
    {
        int frozen = 56 - Crc.Of(kind).Bits;
        var codec = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 128,
                    Crc = kind,
                    Systematic = true,
                    Frozen = [.. Enumerable.Range(0, frozen)],
                }
            )
        );
        Assert.Equal(check, BitConverter.ToUInt64(codec.Encoded("123456789"u8.ToArray()), 8) >> (frozen + 8));
    }

    /// <summary>A constant input decodes to zeros, to zeros and a last 1, or in a systematic code to ones.</summary>
    [Theory]
    [InlineData(CrcKind.Crc4)]
    [InlineData(CrcKind.Crc6)]
    [InlineData(CrcKind.Crc8)]
    [InlineData(CrcKind.Crc11)]
    [InlineData(CrcKind.Crc16)]
    [InlineData(CrcKind.Crc24)]
    [InlineData(CrcKind.Crc32)]
    public void ConstantPayloadsAreInvalidAtEveryLength(CrcKind kind)
    {
        var crc = Crc.Of(kind);
        uint zeros = crc.Initial;
        uint ones = crc.Initial;
        for (int k = 1; k <= CodeRules.MaxGeneratedLength; k++)
        {
            (zeros, ones) = (crc.Append(zeros, false), crc.Append(ones, true));
            Assert.DoesNotContain(zeros ^ crc.FinalXor, new[] { 0u, 1u << (crc.Bits - 1) });
            Assert.Equal(
                kind == CrcKind.Crc8 && k % 254 == 0,
                (ones ^ crc.FinalXor) == uint.MaxValue >> (32 - crc.Bits)
            );
        }
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    [InlineData(3f)]
    [InlineData(-3f)]
    [InlineData(float.NegativeInfinity)]
    public void AConstantInputNeverPasses(float value) =>
        Assert.All([Packet.Codec, Listed.Codec, Tiny.Codec, Beacon.Codec], codec =>
        {
            float[] llrs = [.. Enumerable.Repeat(value, 5 * codec.Definition.N)];
            Assert.DoesNotContain(
                true,
                (bool[])
                    [
                        .. codec.DecodeEach(llrs).Valid,
                        .. codec.DecodeAll(llrs.Quantized(8)).Valid,
                        .. new ReferenceCodec(codec.Definition).DecodeEach(llrs).Valid,
                    ]
            );
        });

    [Fact]
    public void NoisePassesOnlyByChance()
    {
        Random random = new(1);
        var listed = CodecCompiler.Compile(
            new CodeDefinition(
                new()
                {
                    N = 64,
                    K = 24,
                    Crc = CrcKind.Crc8,
                    ListSize = 4,
                }
            )
        );
        Assert.InRange(Passing(Tiny.Codec), 0.7 / 256, 1.3 / 256);
        Assert.InRange(Passing(listed), 0.7 * 4 / 256, 1.1 * 5 / 256);

        double Passing(ICodec codec) =>
            codec
                .DecodeAll([.. Enumerable.Range(0, 30_000 * codec.Definition.N).Select(_ => (float)random.Gaussian())])
                .Valid.Average(valid => valid ? 1 : 0);
    }

    [Fact]
    public void DecodeThrowsWhereTryDecodeSaysNo()
    {
        byte[] messages = Frames.Messages(Packet.Definition, 6, new(2));
        byte[] output = new byte[messages.Length];
        float[] llrs = Packet.Codec.Send(messages, symbol => symbol);
        llrs.AsSpan(0, Packet.N).Clear();
        var valid = new bool[6];
        Assert.Equal(5, Packet.TryDecodeBatch(llrs, output, valid));
        Assert.Equal([false, true, true, true, true, true], valid);
        Assert.Contains("1 of 6", Assert.Throws<InvalidDataException>(() => Packet.DecodeBatch(llrs, output)).Message);
        Assert.Throws<InvalidDataException>(() => Packet.Decode(llrs.AsSpan(0, Packet.N), output));
        Assert.Throws<InvalidDataException>(() =>
            new ReferenceCodec(Packet.Definition).Decode(llrs.AsSpan(0, Packet.N), output)
        );
        Assert.Throws<InvalidOperationException>(() =>
            new ReferenceCodec(Link.Definition).TryDecode(new float[Link.N], output)
        );
    }

    [Fact]
    public void ASystematicCodewordShowsTheMessage()
    {
        byte[] message = Frames.Messages(Packet.Definition, 1, new(3));
        byte[] codeword = Packet.Codec.Encoded(message);
        Assert.Equal(
            PackedBits.Unpack(message, Packet.K),
            Packet.MessagePositions.Select(position => PackedBits.Get(codeword, position))
        );
    }
}
