using System.Text;
using MeraGen.Tests;

namespace MeraGen.Tool.Tests;

public class FramesCommandTests : ToolTest
{
    private const string Flags = "--n 75 --k 37 --crc 8 --list-size 4";
    private const string Tiny = "--n 4 --frozen-file ~frozen";

    private static readonly CodeDefinition Code = new(
        new()
        {
            N = 75,
            K = 37,
            Crc = CrcKind.Crc8,
            ListSize = 4,
        }
    );

    private readonly RuntimeCodec codec = new(Code);

    public FramesCommandTests()
    {
        Variables["MERAGEN_CACHE"] = At("cache");
        File.WriteAllText(At("frozen"), "0 1\n");
    }

    [Fact]
    public void EveryTypeAndOrderEncodesAsTheLibraryDoes()
    {
        byte[][] bits = Messages(4000);
        byte[] expected = [.. bits.SelectMany(Encoded)];
        Npy[] arrays =
        [
            Npy.Of("|b1", bits),
            Npy.Of("|u1", bits, isByColumns: true),
            Npy.Of("<i8", As(bits, bit => (long)bit)),
            Npy.Of(">u2", As(bits, bit => (ushort)bit), isByColumns: true),
            Npy.Of("<f8", As(bits, bit => (double)bit), isByColumns: true),
        ];
        foreach (Npy array in arrays)
        {
            File.WriteAllBytes(At("bits.npy"), array.ToFile());
            Succeed($"frames encode {Flags} ~bits.npy --output ~sent.npy --force --threads 3");
            Npy sent = Npy.Load(At("sent.npy"));
            Assert.Equal(("|i1", "4000, 75"), (sent.Type, sent.Shape));
            Assert.Equal(expected, sent.Data);
        }
    }

    [Fact]
    public void EveryTypeAndOrderDecodesAsTheLibraryDoesFromFilesAndPipes()
    {
        float[][] llrs = Received(Messages(8000));
        (byte[] expected, bool[] valid) = Decoded(llrs);
        int failed = valid.Count(passed => !passed);
        Assert.InRange(failed, 100, 4000);
        Npy[] arrays =
        [
            Npy.Of("<f4", llrs),
            Npy.Of(">f8", As(llrs, llr => (double)llr), isByColumns: true),
            Npy.Of("<f2", As(llrs, llr => (Half)llr)),
            Npy.Of(">i2", As(llrs, llr => (short)(128 * llr)), isByColumns: true),
            Npy.Of("<i4", As(llrs, llr => (int)(128 * llr)), isByColumns: true),
        ];
        foreach (Npy array in arrays)
        {
            var outcome = RunOn(
                $"frames decode {Flags} --valid ~valid.npy --force",
                new Trickle(array.ToFile(), 1001),
                new()
            );
            Assert.StartsWith($"meragen: {failed} of 8000 frames failed their CRC.", outcome.Error);
            Assert.Equal(0, outcome.Code);
            Assert.Equal(expected, Npy.Parse(outcome.Piped).Data);
            Assert.Equal(valid, Npy.Load(At("valid.npy")).Values<bool>());
            Assert.Equal(outcome.Piped, Succeed($"frames decode {Flags}", array.ToFile()).Piped);
        }
    }

    [Fact]
    public void BytesGoToTheBatchDecoderInEitherOrderAndPastOneBlock()
    {
        byte[][] bits = Messages(1001);
        sbyte[][] some = As([.. bits.Select(Encoded)], bit => (sbyte)(bit == 0 ? 127 : -128));
        Array.ForEach(some, row => row[3] = (sbyte)~row[3]);
        sbyte[][] llrs = [.. Enumerable.Repeat(some, 240).SelectMany(rows => rows)];
        byte[] expected = [.. Enumerable.Repeat(bits, 240).SelectMany(rows => rows).SelectMany(row => row)];
        foreach (bool isByColumns in new[] { false, true })
        {
            byte[] piped = Succeed($"frames decode {Flags}", Npy.Of("|i1", llrs, isByColumns).ToFile()).Piped;
            Assert.True(expected.AsSpan().SequenceEqual(Npy.Parse(piped).Data));
        }
    }

    [Fact]
    public void ConfidencesAndSoftOutputAreTheLibrarysInTextAndNpy()
    {
        float[][] llrs = Received(Messages(200));
        byte[] file = Npy.Of("<f4", llrs).ToFile();
        byte[] message = new byte[Code.MessageBytes];
        Succeed($"frames decode {Flags} --confidence ~c.npy --valid ~v.txt", file);
        Assert.Equal(
            llrs.Select(row => codec.DecodeWithConfidence(row, message)),
            Npy.Load(At("c.npy")).Values<double>(),
            (a, b) => Math.Abs(a - b) < 1e-3
        );
        Assert.Equal(Decoded(llrs).Valid.Select(passed => passed ? "1" : "0"), File.ReadLines(At("v.txt")));

        float[][] posteriors = [.. llrs.Select(row => new float[Code.N])];
        double[] confidences = [.. llrs.Select((row, frame) => codec.DecodeSoft(row, message, posteriors[frame]))];
        Succeed($"frames decode {Flags} --soft ~s.csv --confidence ~c.txt", file);
        Succeed($"frames decode {Flags} --soft ~s.npy", file);
        Assert.Equal(
            posteriors,
            File.ReadLines(At("s.csv")).Select(line => line.Split(',').Select(float.Parse).ToArray())
        );
        Assert.Equal(posteriors.SelectMany(row => row), Npy.Load(At("s.npy")).Values<float>());
        Assert.Equal(confidences, File.ReadLines(At("c.txt")).Select(double.Parse));
    }

    [Fact]
    public void TextIsReadAsEachProgramWritesIt()
    {
        string[] texts =
        [
            "-1.5 2.5 -2.5 1.5\n1.5 -inf nan -2.5\n",
            "# llrs\n-1.500000000000000000e+00 2.5e+00 -2.5e+00 1.5e+00\n1.5e+00 -inf nan -2.5e+00 # last\n",
            "  -1.5000000e+00   2.5000000e+00  -2.5000000e+00   1.5000000e+00\r\n   1.5000000e+00  -Inf  NaN  -2.5000000e+00\r\n",
            "% llrs\n-1.5\t2.5\t-2.5\t1.5\t\n1.5\t-Inf\tNaN\t-2.5\t\n",
            "-1.5,2.5,-2.5,1.5\r1.5,-Infinity,NaN,-2.5",
            "\uFEFFsep=;\r\nBit 1;Bit 2;Bit 3;Bit 4\r\n-1,5;2,5;\u22122,5;1,5;;\r\n;;;;;\r\n1,5;-1E+30;0;-2,5;;\r\n\u001A",
            "\"-1,5\",\"2,5\",\"-2,5\",\"1,5\"\n\n\"1,5\",-99,0,\"-2,5\"\n",
            "-1,5 2,5 -2,5 1,5\n+1,5 -99 0 -2,5\n",
        ];
        ReferenceCodec reference = new(new(new() { N = 4, Frozen = [0, 1] }));
        string expected = Row([-1.5f, 2.5f, -2.5f, 1.5f]) + Row([1.5f, -99, 0, -2.5f]);
        foreach (string text in texts)
        {
            Assert.Equal(expected, Decode(Encoding.UTF8.GetBytes(text)));
            Assert.Equal(expected, Decode([0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text)]));
        }

        string Decode(byte[] bytes) =>
            Encoding.UTF8.GetString(RunOn($"frames decode {Tiny}", new Trickle(bytes, 7), new()).Piped);

        string Row(float[] llrs)
        {
            byte[] message = new byte[1];
            reference.Decode(llrs, message);
            return $"{message[0] & 1} {message[0] >> 1}\n";
        }
    }

    [Fact]
    public void BadInputIsRefusedWithItsPlaceAndNothingIsWritten()
    {
        sbyte[][] rows =
        [
            [1, 1, 1, 1],
            [1, 1, 1, 1],
            [1, 1, 1, 1],
        ];
        byte[] whole = Npy.Of("|i1", rows).ToFile();
        (string Command, byte[] Input, string Cause)[] cases =
        [
            ("encode", Text("0 1\n1 2\n"), "row 2, column 2: the bit is 2, but must be 0 or 1"),
            ("encode", Text("# bits\n0 1\n\n0.5 1\n"), "row 2, column 1: the bit is 0.5"),
            (
                "encode",
                Npy.Of<sbyte>(
                        "|i1",
                        [
                            [0, 1],
                            [1, 0],
                            [-1, 0],
                        ]
                    )
                    .ToFile(),
                "row 3, column 1: the bit is -1"
            ),
            ("decode", Text("1 2 3 4\n1 2 3\n"), "row 2, column 4: the row has 3 values, but a frame has N = 4 LLRs"),
            ("decode", Text("1,2,3,4\n1,2,3,4,5\n"), "row 2, column 5: the row has 5 values"),
            ("decode", Text("1,2,3,4\n1,,3,4\n"), "row 2, column 2: '' is not a number"),
            ("decode", Text("1,(2),(3),(4)\n1,2,3,4\n"), "row 1, column 2: .*is not a number"),
            ("decode", Text("#NUM!,2,3,4\n"), "row 1, column 1: '#NUM!' is not a number"),
            ("decode", Text("1 1\n2 2\n3 3\n4 4\n"), "seems transposed"),
            ("decode", Text(""), "no row of numbers"),
            ("decode", Text(string.Concat(Enumerable.Repeat("1 ", 3_000_000))), "longer than the limit"),
            ("decode", [0, 1, 2, 3, 200], "neither a .npy array nor text"),
            ("decode", [.. "PK\u0003\u0004"u8], "zip archive"),
            (
                "decode",
                Npy.Of<sbyte>(
                        "|i1",
                        [
                            [1],
                            [2],
                            [3],
                            [4],
                        ]
                    )
                    .ToFile(),
                "row 1, column 2: .*seems transposed"
            ),
            ("decode", new Npy("|i1", "8,", new byte[8]).ToFile(), @"reshape\(-1, 4\)"),
            ("decode", new Npy("|i1", "2, 1, 4", new byte[8]).ToFile(), "3 dimensions"),
            ("decode", new Npy("<c8", "1, 4", new byte[32]).ToFile(), "the type '<c8'"),
            ("decode", new Npy("|u1", "1, 4", new byte[4]).ToFile(), "has no sign"),
            ("decode", new Npy("<f8", $"{long.MaxValue}, 4", new byte[32], IsByColumns: true).ToFile(), "has 32 bytes"),
            ("decode", whole[..^2], "row 3, column 3: the array ends here"),
            ("decode", whole[..20], "ends within its .npy header"),
            ("decode", [.. whole, .. whole], "more data follows"),
            ("decode --soft ~out.npy", whole, "--output and --soft both go to"),
            ("decode --soft ~soft.mat", whole, "end its name with .npy"),
        ];
        foreach ((string command, byte[] input, string cause) in cases)
        {
            Refuse($"frames {command} {Tiny} --output ~out.npy", cause, input);
            Assert.Equal([At("frozen")], Directory.GetFiles(At("")));
        }
    }

    [Fact]
    public void WhatMayNotBeMeantIsWarnedOf()
    {
        Assert.Contains("For hard bits, give 1 - 2 * bits", Succeed($"frames decode {Tiny}", Text("0 1 1 0\n")).Error);
        Assert.Contains("skipped as a heading", Succeed($"frames decode {Tiny}", Text("a b c d\n1 2 3 -4\n")).Error);
        Assert.Contains("heading of pandas", Succeed("frames decode --n 6", Text("0,1,2,3,4,5\n")).Error);
        Assert.Contains("every frame is valid", Succeed($"frames decode {Tiny} --valid ~v", Text("1 2 3 -4\n")).Error);
    }

    [Fact]
    public void OnlyATerminalShowsProgress()
    {
        byte[] file = Npy.Of<sbyte>(
                "|i1",
                [
                    [1, 1],
                    [1, 0],
                ]
            )
            .ToFile();
        Assert.Equal("", Succeed($"frames encode {Tiny} --output ~a", file).Error);
        TerminalWidth = 80;
        Assert.Matches(@"^\r2 of 2 frames, 100%\r +\r$", Succeed($"frames encode {Tiny} --output ~b", file).Error);
    }

    [Fact]
    public async Task APipeThatPausesGetsItsRowsAndAStopKeepsTheWholeOnes()
    {
        using LivePipe input = new();
        using WatchedOutput output = new();
        using CancellationTokenSource stop = new();
        var running = Task.Run(() => RunOn($"frames decode {Tiny} --confidence ~c.npy", input, output, stop.Token));
        input.Send(Text("5 5 5 5\n5 5 5 -"));
        Assert.Equal(Text("0 0\n"), output.WaitFor(4));
        input.Send(Text("1\n5 5 5 1"));
        Assert.Equal(Text("0 0\n0 0\n"), output.WaitFor(8));
        await stop.CancelAsync();
        var outcome = await running;
        input.End();
        Assert.Equal(130, outcome.Code);
        Assert.Equal(Text("0 0\n0 0\n"), outcome.Piped);
        Assert.Equal("2,", Npy.Load(At("c.npy")).Shape);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStopInAFileLeavesNoOutput(bool isByColumns)
    {
        using CancellationTokenSource stop = new();
        using StoppedHalfWay input = new(
            Npy.Of("|i1", [.. Enumerable.Repeat(new sbyte[4], 1 << 19)], isByColumns).ToFile(),
            stop
        );
        Assert.Equal(130, RunOn("frames encode --n 8 --output ~out", input, new(), stop.Token).Code);
        Assert.Equal([At("frozen")], Directory.GetFiles(At("")));
    }

    [Fact]
    public void AnInputThatFailsLeavesNoFile()
    {
        FaultyPipe input = new([Text("1 1 1 1\n"), null], () => new IOException("The cable fell out."));
        Assert.Contains("cable", RunOn($"frames decode {Tiny} --output ~out", input, new()).Error);
        Assert.False(File.Exists(At("out")));
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static TTo[][] As<TFrom, TTo>(TFrom[][] rows, Converter<TFrom, TTo> convert) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(row, convert));

    private static byte[] Unpacked(byte[] packed, int count) =>
        Array.ConvertAll(PackedBits.Unpack(packed, count), Convert.ToByte);

    /// <summary>Random ones, and some of all zeros.</summary>
    private static byte[][] Messages(int count)
    {
        Random random = new(count);
        return
        [
            .. Enumerable.Range(0, count).Select(row => random.GetItems<byte>(row % 9 == 0 ? [0] : [0, 1], Code.K)),
        ];
    }

    private byte[] Encoded(byte[] bits)
    {
        (byte[] message, byte[] codeword) = (new byte[Code.MessageBytes], new byte[Code.CodewordBytes]);
        PackedBits.Pack(Array.ConvertAll(bits, bit => bit == 1), Code.K, message);
        codec.Encode(message, codeword);
        return Unpacked(codeword, Code.N);
    }

    /// <summary>Multiples of 1/128, which every type holds exactly.</summary>
    private float[][] Received(byte[][] messages)
    {
        Random random = new(1);
        return As([.. messages.Select(Encoded)], bit =>
            (440 - 880 * bit + random.Next(-400, 401) + random.Next(-400, 401)) / 128f
        );
    }

    private static (byte[] Bits, bool[] Valid) Decoded(float[][] llrs)
    {
        (byte[] messages, bool[] valid) = (new byte[llrs.Length * Code.MessageBytes], new bool[llrs.Length]);
        ICheckedCodec generated = (ICheckedCodec)Codecs.CodecCompiler.Compile(Code);
        generated.TryDecodeBatch([.. llrs.SelectMany(row => row)], messages, valid);
        return ([.. messages.Chunk(Code.MessageBytes).SelectMany(message => Unpacked(message, Code.K))], valid);
    }

    /// <summary>A file whose reader is stopped in its second half.</summary>
    private sealed class StoppedHalfWay(byte[] bytes, CancellationTokenSource stop) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            if (Position > Length / 2)
            {
                stop.Cancel();
            }

            return base.Read(buffer, offset, count);
        }
    }
}
