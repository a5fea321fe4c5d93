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

    private static readonly string[] Releases = ["2f4c165", "9ff2418", "0c1af0a"];

    private static readonly string[] Declarations =
    [
        "Plain",
        "EveryPositionForks",
        "LongList",
        "ShortCheck",
        "NoCheck",
        "Exact",
    ];

    public static IEnumerable<object[]> Libraries =>
        from release in Releases
        from name in Declarations
        select new object[] { release, name };

    /// <summary>The search reads SC's bits as the old program leaves them.</summary>
    [Theory]
    [InlineData("2f4c165")]
    [InlineData("9ff2418")]
    [InlineData("0c1af0a")]
    public void ItCarriesAndFindsAMessage(string release)
    {
        var code = (ICheckedCodec)TypeOf(release, "LongList").GetProperty("Codec")!.GetValue(null)!;
        MessageCodec codec = new(code, new() { Version = 2, Search = true });
        byte[] message = UserData.Lines(5, 1);
        codec.First([.. Radio.Noise(333), .. codec.Samples(message).Noisy(2)]).MustBe(message);
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    [Trait("Category", "Slow")]
    public void ItDecodesLikeTheReferenceInItsOwnWorkspace(string release, string name)
    {
        Type type = TypeOf(release, name);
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
            byte[] output = new byte[input.Length / code.N * code.MessageBytes];
            byte[] guarded = new byte[Constant(size) + 2 * Guard];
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

    /// <summary>A fade takes the confidence through all that uses the workspace.</summary>
    [Theory]
    [InlineData("Plain")]
    [InlineData("LongList")]
    [InlineData("ShortCheck")]
    [InlineData("Exact")]
    public void ItWeighsAFadedFrameInItsOwnWorkspace(string name)
    {
        Type type = TypeOf("0c1af0a", name);
        var codec = (ICodec)type.GetProperty("Codec")!.GetValue(null)!;
        var code = codec.Definition;
        byte[] sent = Frames.Messages(code, 1, new(1));
        float[] llrs = [.. codec.Send(sent, symbol => 20 * symbol).Select((llr, i) => i < 4 ? 0 : llr)];
        int size = (int)type.GetField("WorkspaceBytes")!.GetRawConstantValue()!;
        byte[] guarded = [.. Enumerable.Repeat((byte)0xA5, size + Guard)];
        byte[] message = new byte[code.MessageBytes];
        Assert.InRange(codec.DecodeWithConfidence(llrs, message, guarded.AsSpan(0, size)), 0.999, 1);
        Assert.Equal(sent, message);
        Assert.All(guarded[size..], value => Assert.Equal(0xA5, value));
    }

    private static Type TypeOf(string release, string name) =>
        Assembly
            .LoadFrom(Path.Combine(AppContext.BaseDirectory, "Released", $"Release{release}.dll"))
            .GetType(name, throwOnError: true)!;
}
