using MeraGen.Tool.Codecs;

namespace MeraGen.Tests;

/// <summary>The reference and generated code against frames from an independent decoder.</summary>
[Trait("Category", "Codec")]
[Trait("Category", "Slow")]
public class FrameVectorTests
{
    [Theory]
    [InlineData(DecodingMetric.MaxLog, "maxlog")]
    [InlineData(DecodingMetric.Exact, "exact")]
    public void EveryFrameMatches(DecodingMetric metric, string column)
    {
        var rows = VectorFile.Rows("frames.jsonl");
        var codecs = CodecCompiler.Compile([
            .. rows.Select(row => new CodeDefinition(
                new()
                {
                    N = row.Int("n"),
                    Family = row.Choice<CodeFamily>("family"),
                    Boundary = row.Choice<BoundaryMode>("boundary"),
                    Frozen = row.Frozen(),
                    Metric = metric,
                }
            )),
        ]);

        int decoded = 0;
        foreach (var (row, codec) in rows.Zip(codecs))
        {
            ReferenceCodec reference = new(codec.Definition);
            foreach (var frame in row.GetProperty("frames").EnumerateArray())
            {
                Assert.Equal(frame.Bytes("codeword"), reference.Encoded(frame.Bytes("message")));
                Assert.Equal(frame.Bytes("codeword"), codec.Encoded(frame.Bytes("message")));
                if (frame.TryGetProperty(column, out _))
                {
                    string what = codec.Definition.Describe();
                    Decoded expected = new(frame.Bytes(column), [true]);
                    reference.DecodeEach(frame.Llrs()).MustEqual(expected, "reference, " + what);
                    codec.DecodeEach(frame.Llrs()).MustEqual(expected, what);
                    codec
                        .DecodeAll(Repeat(frame.Llrs()))
                        .MustEqual(new(Repeat(expected.Messages), Repeat(expected.Valid)), "batch, " + what);
                    decoded++;
                }
            }
        }

        Assert.InRange(decoded, 100, 200);
    }

    private static T[] Repeat<T>(T[] frame) => [.. Enumerable.Repeat(frame, 5).SelectMany(copy => copy)];
}
