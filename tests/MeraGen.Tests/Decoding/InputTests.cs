namespace MeraGen.Tests;

/// <summary>What generated members promise about sizes, special values, workspaces and threads.</summary>
[Trait("Category", "Codec")]
public class InputTests
{
    public static TheoryData<string> Kinds =>
        [nameof(Link), nameof(Polar), nameof(Exactly), nameof(Packet), nameof(Tiny), nameof(Beacon)];

    [Fact]
    public void WrongSizesNameBothAndWriteNothing()
    {
        byte[] output = [.. Enumerable.Repeat((byte)7, 1000)];
        ReferenceCodec reference = new(Link.Definition);
        (int Given, int Wanted, Action Call)[] calls =
        [
            (63, 64, () => Link.Encode(new byte[63], output)),
            (65, 64, () => reference.Encode(new byte[65], output)),
            (127, 128, () => Link.Encode(new byte[64], output.AsSpan(0, 127))),
            (100, 64, () => Link.EncodeBatch(new byte[100], output)),
            (1000, 1024, () => Link.EncodeBatch(new byte[8 * 64], output)),
            (1025, 1024, () => Link.Decode(new float[1025], output)),
            (0, 1024, () => reference.Decode([], output)),
            (63, 64, () => Link.Decode(new sbyte[1024], output.AsSpan(0, 63))),
            (0, Link.WorkspaceBytes, () => Link.Decode(new float[1024], output, [])),
            (1024, 128, () => Link.DecodeHardBits(new byte[1024], output)),
            (63, 64, () => Link.DecodeHardBits(new byte[128], output.AsSpan(0, 63))),
            (0, Link.WorkspaceBytes, () => Link.DecodeHardBits(new byte[128], output, [])),
            (3000, 1024, () => Link.DecodeBatch(new float[3000], output)),
            (1000, 1024, () => Link.DecodeBatch(new sbyte[16 * 1024], output)),
            (99, Link.BatchWorkspaceBytes, () => Link.DecodeBatch(new sbyte[1024], output, new byte[99])),
            (4, 5, () => Packet.TryDecodeBatch(new float[1500], output, new bool[4])),
        ];
        Assert.All(calls, call =>
            Assert.Matches($@"\b{call.Given}\b.*\b{call.Wanted}\b", Assert.Throws<ArgumentException>(call.Call).Message)
        );
        Assert.Contains(
            "overlap",
            Assert.Throws<ArgumentException>(() => Link.EncodeBatch(output.AsSpan(0, 128), output)).Message
        );

        Link.EncodeBatch([], output);
        Link.DecodeBatch(ReadOnlySpan<float>.Empty, output);
        Assert.Equal(0, Packet.TryDecodeBatch(ReadOnlySpan<sbyte>.Empty, output, []));
        Assert.All(output, value => Assert.Equal(7, value));
    }

    [Fact]
    public void SpareBitsAreIgnoredAndWrittenAsZeros()
    {
        byte[] message = Frames.Messages(Packet.Definition, 1, new(1));
        byte[] dirty = [.. message[..^1], (byte)(message[^1] | 0xE0)];
        byte[] codeword = [.. Enumerable.Repeat((byte)0xFF, Packet.CodewordBytes + 1)];
        Packet.Encode(dirty, codeword);
        Assert.Equal([.. Packet.Codec.Encoded(message), 0xFF], codeword);
        Assert.Equal(0, codeword[^2] >> 4);

        Packet.Decode(Packet.Codec.Send(message, symbol => symbol), dirty);
        Assert.Equal(message, dirty);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void BatchesOfAnySizeInAnyWorkspace(string name)
    {
        var codec = Codes.Named(name);
        Random random = new(2);
        foreach (int frames in new[] { 1, 2, 3, 4, 5, 15, 16, 17, 33, 63, 64, 65, 130 })
        {
            byte[] messages = Frames.Messages(codec.Definition, frames, random);
            byte[] guarded = new byte[codec.BatchWorkspaceBytes + 200];
            float[] llrs = codec.Send(messages, Frames.Awgn(0.4, random));
            random.NextBytes(guarded);
            int start = 64 + random.Next(64);
            byte[] before = [.. guarded];
            byte[] fromFloats = new byte[messages.Length + 1];
            byte[] fromBytes = new byte[messages.Length + 1];
            codec.DecodeBatch(llrs, fromFloats, guarded.AsSpan(start, codec.BatchWorkspaceBytes));
            codec.DecodeBatch(llrs.Quantized(4), fromBytes, guarded.AsSpan(start, codec.BatchWorkspaceBytes));
            Assert.Equal([.. messages, 0], fromFloats);
            Assert.Equal([.. messages, 0], fromBytes);
            Assert.Equal(before[..start], guarded[..start]);
            Assert.Equal(before[(start + codec.BatchWorkspaceBytes)..], guarded[(start + codec.BatchWorkspaceBytes)..]);
        }
    }

    [Theory]
    [InlineData(nameof(Link))]
    [InlineData(nameof(Exactly))]
    [InlineData(nameof(Listed))]
    [InlineData(nameof(Tiny))]
    [InlineData(nameof(Beacon))]
    public void OneFrameStaysInItsWorkspaceAndAllocatesNothing(string name)
    {
        var codec = Codes.Named(name);
        Random random = new(3);
        float[] noise = [.. Enumerable.Range(0, codec.Definition.N).Select(_ => (float)random.Gaussian())];
        byte[] message = new byte[codec.Definition.MessageBytes];
        byte[] codeword = new byte[codec.Definition.CodewordBytes];
        byte[] guarded = [.. Enumerable.Repeat((byte)0xFF, codec.WorkspaceBytes + 129)];
        Use();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Use();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.All([.. guarded[..65], .. guarded[^64..]], value => Assert.Equal(0xFF, value));

        void Use()
        {
            codec.Encode(message, codeword);
            if (codec is ICheckedCodec withCrc)
            {
                withCrc.TryDecode(noise, message, guarded.AsSpan(65, codec.WorkspaceBytes));
                withCrc.TryDecode(noise, message);
            }
            else
            {
                codec.Decode(noise, message, guarded.AsSpan(65, codec.WorkspaceBytes));
                codec.Decode(noise, message);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NaNIsErasedAndInfinityCertain(string name)
    {
        var codec = Codes.Named(name);
        Random random = new(4);
        byte[] messages = Frames.Messages(codec.Definition, 20, random);

        // One certainty outweighs any number of finite LLRs, so only the NaNs and the weak ones can be wrong.
        float[] llrs = codec.Send(messages, symbol => random.Next(20) switch
            {
                0 => float.NaN,
                1 => -float.NaN,
                2 => -0.5 * symbol,
                < 10 => symbol * (double)float.MaxValue,
                _ => symbol * double.PositiveInfinity,
            });
        Assert.Equal(messages, new ReferenceCodec(codec.Definition).DecodeEach(llrs).Messages);
        Assert.Equal(messages, codec.DecodeEach(llrs).Messages);
        Assert.Equal(messages, codec.DecodeAll(llrs).Messages);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ContradictionsHarmOnlyTheirOwnFrame(string name)
    {
        var codec = Codes.Named(name);
        Random random = new(5);
        int n = codec.Definition.N;
        int bytes = codec.Definition.MessageBytes;
        byte[] messages = Frames.Messages(codec.Definition, 9, random);
        float[] llrs = codec.Send(messages, symbol => 3 * symbol);
        for (int i = 0; i < n; i++)
        {
            (llrs[i], llrs[n + i]) = (
                random.Next(2) == 0 ? float.PositiveInfinity : float.NegativeInfinity,
                BitConverter.Int32BitsToSingle((int)random.NextInt64())
            );
        }

        Assert.Equal(messages[(2 * bytes)..], codec.DecodeAll(llrs).Messages[(2 * bytes)..]);
        Assert.Equal(
            messages[(2 * bytes)..],
            new ReferenceCodec(codec.Definition).DecodeEach(llrs).Messages[(2 * bytes)..]
        );
    }

    [Theory]
    [InlineData(-100)]
    [InlineData(80)]
    [InlineData(120)]
    public void MaxLogIgnoresTheScale(int exponent)
    {
        Random random = new(6);
        float[] llrs = Link.Codec.Send(
            Frames.Messages(Link.Definition, 20, random),
            Frames.Awgn(Link.Definition, 1, random)
        );
        Link.Codec.DecodeAll([.. llrs.Select(llr => MathF.ScaleB(llr, exponent))])
            .MustEqual(Link.Codec.DecodeAll(llrs), "scaled");
    }

    [Theory]
    [InlineData(8)]
    [InlineData(60)]
    [InlineData(1e6)]
    public void TheExactMetricStaysRightForStrongLlrs(float scale)
    {
        Random random = new(7);
        float[] llrs =
        [
            .. Exactly
                .Codec.Send(Frames.Messages(Exactly.Definition, 40, random), Frames.Awgn(Exactly.Definition, 1, random))
                .Select(llr => scale * llr),
        ];
        var expected = new ReferenceCodec(Exactly.Definition).DecodeEach(llrs);
        Exactly.Codec.DecodeEach(llrs).MustEqual(expected, "one by one");
        Exactly.Codec.DecodeAll(llrs).MustEqual(expected, "batch");
    }

    [Fact]
    public void ThreadsShareNothing()
    {
        Random random = new(8);
        float[] llrs = Packet.Codec.Send(
            Frames.Messages(Packet.Definition, 40, random),
            Frames.Awgn(Packet.Definition, 1.5, random)
        );
        var expected = Packet.Codec.DecodeAll(llrs);
        Parallel.For(0, 32, new() { MaxDegreeOfParallelism = 8 }, round =>
            (round % 2 == 0 ? Packet.Codec.DecodeAll(llrs) : Packet.Codec.DecodeEach(llrs)).MustEqual(
                expected,
                "in parallel"
            )
        );
    }

    [Fact]
    public void ConstantsMatchTheDefinitionAndTheLimits()
    {
        Assert.Equal((1024, 512, 64, 128), (Link.N, Link.K, Link.MessageBytes, Link.CodewordBytes));
        Assert.Equal(
            (Listed.WorkspaceBytes, Listed.BatchWorkspaceBytes),
            (Listed.Codec.WorkspaceBytes, Listed.Codec.BatchWorkspaceBytes)
        );
        Assert.Equal(Packet.Fingerprint, Packet.Definition.Fingerprint);
        Assert.Equal(new CodeDefinition(new() { N = 1024 }).Frozen, Link.Definition.Frozen);
        Assert.InRange(Link.WorkspaceBytes, 1, 64_000);
        Assert.InRange(Link.BatchWorkspaceBytes, 1, 512_000);
    }
}
