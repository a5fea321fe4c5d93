using System.Reflection;

namespace MeraGen.Tests;

/// <summary>
/// A library that a release compiled runs on this runtime, in the workspace sizes that were compiled into it.
/// </summary>
[Trait("Category", "Codec")]
public class ReleasedLibraryTests
{
    private const int Guard = 256;
    private const int Count = 70;

    private delegate void Decode<TLlr>(ReadOnlySpan<TLlr> llrs, Span<byte> messages, Span<byte> workspace);

    [Theory]
    [InlineData("Plain")]
    [InlineData("EveryPositionForks")]
    [InlineData("LongList")]
    [InlineData("ShortCheck")]
    [InlineData("NoCheck")]
    [InlineData("Exact")]
    public void ItDecodesLikeTheReferenceInItsOwnWorkspace(string name)
    {
        Type type = Assembly
            .LoadFrom(Path.Combine(AppContext.BaseDirectory, "Released", "Release2f4c165.dll"))
            .GetType(name, throwOnError: true)!;
        var codec = (ICodec)type.GetProperty("Codec")!.GetValue(null)!;
        var code = codec.Definition;
        Assert.Equal(Constant("WorkspaceBytes"), codec.WorkspaceBytes);
        Assert.Equal(Constant("BatchWorkspaceBytes"), codec.BatchWorkspaceBytes);

        Random random = new(1);
        byte[] messages = Frames.Messages(code, Count, random);
        float[] llrs = codec.Send(messages, Frames.Awgn(code, 2, random));
        byte[] expected = new ReferenceCodec(code).DecodeEach(llrs).Messages;
        Assert.Equal(expected, Run("DecodeBatch", llrs, "BatchWorkspaceBytes"));
        Assert.Equal(expected, llrs.Chunk(code.N).SelectMany(frame => Run("Decode", frame, "WorkspaceBytes")));

        // Rounding may turn a marginal frame.
        sbyte[] bytes = llrs.Quantized(6);
        byte[] oneByOne = [.. bytes.Chunk(code.N).SelectMany(frame => Run("Decode", frame, "WorkspaceBytes"))];
        Assert.All([oneByOne, Run("DecodeBatch", bytes, "BatchWorkspaceBytes")], decoded =>
            Assert.InRange(
                new Decoded(decoded, new bool[Count]).FramesUnlike(messages),
                0,
                new Decoded(expected, new bool[Count]).FramesUnlike(messages) + 3
            )
        );

        int Constant(string field) => (int)type.GetField(field)!.GetRawConstantValue()!;

        byte[] Run<TLlr>(string method, TLlr[] input, string size)
        {
            var decode = type.GetMethod(method, [typeof(ReadOnlySpan<TLlr>), typeof(Span<byte>), typeof(Span<byte>)])!
                .CreateDelegate<Decode<TLlr>>();
            byte[] output = new byte[input.Length / code.N * code.MessageBytes],
                guarded = new byte[Constant(size) + 2 * Guard];
            Array.Fill(guarded, (byte)0xA5);
            try
            {
                decode(input, output, guarded.AsSpan(Guard, Constant(size)));
            }
            catch (InvalidDataException)
            {
                // A frame that fails its CRC still has its best guess written.
            }

            Assert.All([.. guarded[..Guard], .. guarded[^Guard..]], value => Assert.Equal(0xA5, value));
            return output;
        }
    }
}
