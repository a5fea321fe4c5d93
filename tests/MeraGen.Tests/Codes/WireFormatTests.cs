using System.Security.Cryptography;
using System.Text.Json;
using MeraGen.Packets;
using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>
/// What a release has encoded must decode in every later one. Rows may be added to the file, but never changed.
/// </summary>
public class WireFormatTests
{
    [Fact]
    public void DeclarationsKeepTheirCodesAndMessages()
    {
        var rows = VectorFile.Rows("wire-format.jsonl");
        foreach (var (row, codec) in rows.Zip(CodecCompiler.Compile([.. rows.Select(Declared)])))
        {
            var code = codec.Definition;
            Assert.Equal(row.Frozen(), code.Frozen);
            Assert.Equal(row.Int("punctured"), code.Punctured);
            Assert.Equal(row.GetProperty("fingerprint").GetString(), $"{code.Fingerprint:x16}");
            Assert.Equal(row.Bytes("codeword"), codec.Encoded(row.Bytes("message")));
            Assert.Equal(row.Bytes("codeword"), new ReferenceCodec(code).Encoded(row.Bytes("message")));
            if (codec is ICheckedCodec withCrc)
            {
                MessageCodec messages = new(withCrc, new() { Interleave = row.Int("interleave") });
                using MemoryStream received = new();
                Assert.Equal(row.Bytes("signal"), messages.Encode(row.Bytes("text")));
                Assert.True(messages.Decode(row.Bytes("signal"), received).IsComplete);
                Assert.Equal(row.Bytes("text"), received.ToArray());
            }
        }
    }

    /// <summary>
    /// Byte i of each message is i² modulo 251. The signals come from a separate encoder, written from the docs.
    /// </summary>
    [Fact]
    public void FormatTwoKeepsItsSignals() => Assert.All(VectorFile.Rows("message-format-2.jsonl"), row =>
        {
            var codec = (ICheckedCodec)
                CodecCompiler.Compile(
                    new CodeDefinition(
                        new()
                        {
                            N = row.Int("n"),
                            K = row.Int("k"),
                            Crc = row.Choice<CrcKind>("crc"),
                        }
                    )
                );
            MessageCodec messages = new(
                codec,
                new()
                {
                    Version = 2,
                    Interleave = row.Int("interleave"),
                    Repair = row.Int("repair"),
                }
            );
            byte[] text = [.. Enumerable.Range(0, row.Int("length")).Select(i => (byte)((long)i * i % 251))];

            // These rows were sent under the low bits of their CRC, which the first release took as the name.
            byte[] signal = messages.Encode(text, (int)(Crc32.Of(text) & PacketFormat.LargestName));
            Assert.Equal(row.Bytes("start"), signal.Take(256));
            Assert.Equal(row.Bytes("sha256"), SHA256.HashData(signal));
            using MemoryStream received = new();
            (messages.Decode(signal, received), received.ToArray()).MustBe(text);
        });

    [Fact]
    public void TheFingerprintFollowsTheCodewordsAlone()
    {
        CodeOptions[] different =
        [
            new() { N = 64 },
            new() { N = 63, K = 32 },
            new() { N = 64, K = 31 },
            new() { N = 64, Boundary = BoundaryMode.Periodic },
            new() { N = 64, Family = CodeFamily.Polar },
            new() { N = 64, Systematic = true },
            new()
            {
                N = 64,
                K = 24,
                Crc = CrcKind.Crc8,
            },
        ];
        Assert.Distinct(different.Select(options => new CodeDefinition(options).Fingerprint));
        Assert.Equal(
            new CodeDefinition(different[0]).Fingerprint,
            new CodeDefinition(
                new()
                {
                    N = 64,
                    ListSize = 8,
                    Metric = DecodingMetric.Exact,
                }
            ).Fingerprint
        );
    }

    private static CodeDefinition Declared(JsonElement row) =>
        new(
            new()
            {
                N = row.Int("n"),
                K = row.Int("k"),
                Family = row.Choice<CodeFamily>("family"),
                Boundary = row.Choice<BoundaryMode>("boundary"),
                Crc = row.Choice<CrcKind>("crc"),
                Construction = row.Choice<ConstructionMethod>("construction"),
                DesignProbability = row.TryGetProperty("design", out var design) ? design.GetDouble() : null,
                ListSize = row.Int("list"),
                Systematic = row.GetProperty("systematic").GetBoolean(),
            }
        );
}
