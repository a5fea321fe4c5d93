using System.Text;
using MeraGen.Reference;

namespace MeraGen.Tests;

public class BitInstructionTests
{
    [Theory]
    [InlineData("AuthenticAMD", 0x00660F01, false)] // Excavator
    [InlineData("AuthenticAMD", 0x00800F12, false)] // Zen 1
    [InlineData("AuthenticAMD", 0x00830F10, false)] // Zen 2
    [InlineData("HygonGenuine", 0x00900F01, false)] // Dhyana
    [InlineData("AuthenticAMD", 0x00A00F11, true)] // Zen 3
    [InlineData("AuthenticAMD", 0x00B00F21, true)] // Zen 5
    [InlineData("GenuineIntel", 0x000306C3, true)] // Haswell
    public void OnlyMicrocodeIsAvoided(string vendor, int signature, bool areFast) =>
        Assert.Equal(
            areFast,
            BitInstructions.AreFastOn(BitConverter.ToInt32(Encoding.ASCII.GetBytes(vendor)), signature)
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EitherWayGivesTheResultsOfTheReference(bool areFast)
    {
        bool detected = BitInstructions.AreFast;
        BitInstructions.AreFast = areFast;
        try
        {
            Assert.All([Link.Codec, Polar.Codec, Packet.Codec], codec =>
            {
                var code = codec.Definition;
                ReferenceCodec reference = new(code);
                Random random = new(1);
                byte[] messages = Frames.Messages(code, 9, random);
                Assert.All(messages.Chunk(code.MessageBytes), message =>
                    Assert.Equal(reference.Encoded(message), codec.Encoded(message))
                );
                float[] llrs = codec.Send(messages, Frames.Awgn(code, 2, random));
                var expected = reference.DecodeEach(llrs);
                codec.DecodeEach(llrs).MustEqual(expected, "single frames");
                codec.DecodeAll(llrs).MustEqual(expected, "a batch");
            });
        }
        finally
        {
            BitInstructions.AreFast = detected;
        }
    }
}
