using MeraGen.CompilerServices;
using MeraGen.Decoding.SC;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>Frames that need no decoding, and hard decisions.</summary>
[Trait("Category", "Codec")]
public class CleanFrameTests
{
    private static readonly Lazy<ICodec[]> Codecs = new(() =>
        CodecCompiler.Compile([
            .. from circuit in Codes.Circuits
            from n in new[] { 2, 5, 32, 64, 67, 128, 300, 512 }
            let options = new CodeOptions
            {
                N = n,
                Family = circuit.Family,
                Boundary = circuit.Boundary,
                Systematic = n is 5 or 128 or 300 && circuit.Boundary == default,
            }
            where CodeRules.Check(options, 512) is null
            select new CodeDefinition(options),
            new(new() { N = 200, Frozen = [150, 199] }),
        ])
    );

    [Fact]
    public void ExactlyTheCodewordsWithoutAnErasureAreRecognized() =>
        Assert.All([.. Codecs.Value, Link.Codec, Packet.Codec], codec =>
        {
            var code = codec.Definition;
            ReferenceCodec reference = new(code);
            Random random = new(code.N);
            byte[] message = Frames.Messages(code, 1, random);
            float[] clean = codec.Send(message, symbol => symbol * random.Next(1, 128));
            Assert.Equal(message, Read(codec, clean));
            Assert.Equal(message, Read(codec, clean.Quantized(1)));
            for (int position = 0; position < code.N; position += 1 + position / 70)
            {
                Assert.Null(Read(codec, With(0f * clean[position])));
                Assert.Null(Read(codec, With(MathF.CopySign(float.NaN, clean[position]))));
                Assert.Null(Read(codec, With(0).Quantized(1)));
                Assert.Equal(message, Read(codec, With(clean[position] * float.PositiveInfinity)));

                // In a weak code, one flip can give another codeword.
                float[] flipped = With(-clean[position]);
                if (Read(codec, flipped) is { } other)
                {
                    Assert.Equal(flipped.Select(Math.Sign), codec.Send(other, symbol => symbol).Select(Math.Sign));
                    Assert.Equal(reference.DecodeEach(flipped).Messages, other);
                }

                float[] With(float value) => [.. clean[..position], value, .. clean[(position + 1)..]];
            }
        });

    [Fact]
    [Trait("Category", "Slow")]
    public void HardBitsDecodeLikeTheirLlrs() =>
        Assert.All([.. Codecs.Value, Link.Codec, Exactly.Codec, Packet.Codec, Beacon.Codec, Tiny.Codec], codec =>
        {
            var code = codec.Definition;
            Random random = new(code.N);
            foreach (double flips in new[] { 0, 0.01, 0.05, 0.05, 0.1, 0.5 })
            {
                sbyte[] llrs = codec
                    .Send(Frames.Messages(code, 1, random), symbol => random.NextDouble() < flips ? -symbol : symbol)
                    .Quantized(32);
                byte[] bits = new byte[code.CodewordBytes];
                PackedBits.Pack([.. llrs.Select(llr => llr < 0)], code.N, bits);
                bits[^1] |= (byte)(0xFF00 >> (-code.N & 7));

                // The message takes the codeword's place.
                bool isValid = true;
                if (codec is ICheckedCodec withCrc)
                {
                    isValid = withCrc.TryDecodeHardBits(bits, bits, new byte[codec.WorkspaceBytes]);
                }
                else
                {
                    codec.DecodeHardBits(bits, bits);
                }

                new Decoded(bits[..code.MessageBytes], [isValid]).MustEqual(codec.DecodeEach(llrs), code.Describe());
            }
        });

    [Fact]
    public void ACodewordStillHasToPassItsCrc()
    {
        byte[] zeros = new byte[Listed.CodewordBytes];
        byte[] message = new byte[Listed.MessageBytes];
        Assert.False(Listed.TryDecodeHardBits(zeros, message));
        Assert.Contains(
            "TryDecodeHardBits",
            Assert.Throws<InvalidDataException>(() => Listed.DecodeHardBits(zeros, message)).Message
        );

        byte[] inverted =
        [
            .. Listed.Codec.Encoded(Frames.Messages(Listed.Definition, 1, new(1))).Select(bits => (byte)~bits),
        ];
        Assert.Contains(
            "every bit inverted",
            Assert.Throws<InvalidDataException>(() => Listed.DecodeHardBits(inverted, message)).Message
        );
    }

    private static byte[]? Read<TLlr>(ICodec codec, TLlr[] llrs)
    {
        var read = typeof(CleanFrameTests).GetMethod(
            nameof(ReadWith),
            System.Reflection.BindingFlags.NonPublic | System.Reflection.BindingFlags.Static
        )!;
        return (byte[]?)
            read.MakeGenericMethod(codec.GetType().GenericTypeArguments[0], typeof(TLlr)).Invoke(null, [llrs]);
    }

    private static unsafe byte[]? ReadWith<TProgram, TLlr>(TLlr[] llrs)
        where TProgram : struct, ICodeProgram
        where TLlr : unmanaged
    {
        byte[] message = new byte[(default(TProgram).K + 7) / 8];
        fixed (TLlr* input = llrs)
        fixed (byte* output = message)
        {
            return CleanFrame<TProgram>.TryRead<Decoding.Llrs.Plain<TLlr>>(input, output) ? message : null;
        }
    }
}
