using CsCheck;
using MeraGen.Packets;

namespace MeraGen.Tests;

public class MessageTests
{
    private const int DataBytes = 54;

    private static readonly MessageCodec Codec = new(Listed.Codec);

    [Theory]
    [InlineData(nameof(Listed), 1, 1)]
    [InlineData(nameof(Listed), 7, 1)]
    [InlineData(nameof(Packet), 3, 1)]
    [InlineData(nameof(Tiny), 100, 1)]
    [InlineData(nameof(Listed), 1, 2)]
    [InlineData(nameof(Packet), 3, 2)]
    [InlineData(nameof(Beacon), 5, 2)]
    public void EveryLengthArrivesInEveryFormat(string name, int interleave, int version)
    {
        foreach (int length in Enumerable.Range(0, 112).Append(9000))
        {
            var format = (SignalFormat)(length % 8);
            MessageCodec codec = new(
                (ICheckedCodec)Codes.Named(name),
                new()
                {
                    Version = version,
                    Interleave = interleave,
                    MsbFirst = length % 4 == 0,
                    InvertSign = length % 5 == 0,
                    Repair = version == 2 ? length % 7 * 10 : 0,
                }
            );
            using MemoryStream signal = new();
            using MemoryStream received = new();
            codec.Encode(new MemoryStream(Bytes(length)), signal, format);
            var report = codec.Decode(new Trickle(signal.ToArray(), 1001), format, received);
            Assert.Equal(Bytes(length), received.ToArray());
            Assert.Equal(
                (true, length, 0, 0),
                (report.IsComplete, report.Length, report.DamagedFrames, report.SurplusFrames)
            );
        }
    }

    [Fact]
    public void DamagedAndMissingFramesAreLocated()
    {
        var frames = FramesOf(Bytes(1000));
        frames[2] = new byte[Listed.CodewordBytes];
        frames.RemoveRange(5, 2);
        var (report, received) = Decode(frames);
        Assert.Equal(["108-161", "270-377"], report.Lost.Select(range => range.ToString()));
        Assert.Equal((false, true, 1), (report.IsComplete, report.ReachedEnd, report.DamagedFrames));
        Assert.Equal(Bytes(1000).Select((value, i) => i / DataBytes is 2 or 5 or 6 ? (byte)0 : value), received);
    }

    [Fact]
    public void RepeatsAndReorderingAreMendedAndReported()
    {
        var frames = FramesOf(Bytes(1000));
        (frames[1], frames[^1]) = (frames[^1], frames[1]);
        frames.Insert(9, frames[4]);
        var (report, received) = Decode(frames);
        Assert.Equal(Bytes(1000), received);
        Assert.Equal((true, 1, 17), (report.IsComplete, report.SurplusFrames, report.ReorderedFrames));
    }

    [Fact]
    public void ALostEndAndAMixOfMessagesDoNotPass()
    {
        var frames = FramesOf(Bytes(1000));
        Assert.Contains("lost the end", Decode(frames[..^1]).Report.ToString());
        frames[3] = FramesOf(new byte[1000])[3];
        Assert.Equal("0-999", Assert.Single(Decode(frames).Report.Lost).ToString());
    }

    [Fact]
    public void ShortFramesFindTheirStepAgain()
    {
        MessageCodec codec = new(Tiny.Codec);
        byte[] signal = codec.Encode(Bytes(200));
        using MemoryStream received = new();
        var report = codec.Decode([.. signal[..300], .. signal[304..]], received);
        Assert.Equal("24-47", Assert.Single(report.Lost).ToString());
        Assert.Equal(Bytes(200)[48..], received.ToArray()[48..]);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(32, true)]
    public void InterleavingSurvivesABurst(int interleave, bool survives)
    {
        MessageCodec codec = new(Listed.Codec, new() { Interleave = interleave });
        byte[] signal = codec.Encode(Bytes(5000));
        new Random(1).NextBytes(signal.AsSpan(1000, 256));
        Assert.Equal(survives, codec.Decode(signal, Stream.Null).IsComplete);
    }

    [Fact]
    public void ForgedHeadersDemandNothing()
    {
        var (far, output) = Decode([Forged(header: 0x7FFFFFF1)]);
        Assert.Equal((false, 1, 0), (far.IsComplete, far.SurplusFrames, output.Length));
        Assert.False(Decode([Forged(header: 0x9, padding: 0xFFFF)]).Report.ReachedEnd);
        Assert.Contains("version 2", Assert.Throws<InvalidDataException>(() => Decode([Forged(header: 0x2)])).Message);
    }

    [Fact]
    public void AnyDamageGivesTheRightBytesOrSaysWhichAreLost() =>
        Gen.Select(Gen.Int[0, 700], Gen.Int[0, 5], Gen.Int)
            .Seeded(300, sample =>
            {
                var (length, faults, seed) = sample;
                Random random = new(seed);
                var frames = FramesOf(Bytes(length));
                for (int fault = 0; fault < faults && frames.Count > 0; fault++)
                {
                    int at = random.Next(frames.Count);
                    byte[] frame = frames[at];
                    frames.RemoveAt(at);
                    byte[][] replacement = random.Next(5) switch
                    {
                        0 => [],
                        1 => [frame, frame],
                        2 => [frame[..random.Next(frame.Length + 1)]],
                        3 =>
                        [
                            [.. frame.Reverse()],
                        ],
                        _ => [frame],
                    };
                    frames.InsertRange(random.Next(2) == 0 ? at : random.Next(frames.Count + 1), replacement);
                }

                var (report, received) = Decode(frames);
                Assert.Equal(report.Length, received.Length);
                Assert.True(report.ReachedEnd ? received.Length == length : received.Length <= length);
                Assert.All(
                    received.Zip(Bytes(length)).Index().Where(item => item.Item.First != item.Item.Second),
                    item =>
                        Assert.Contains(report.Lost, range =>
                            item.Index >= range.Offset && item.Index < range.Offset + range.Length
                        )
                );
                Assert.True(report.IsComplete || faults > 0);
            });

    private static byte[] Bytes(int length) => [.. Enumerable.Range(0, length).Select(i => (byte)(1 + i * i % 251))];

    private static List<byte[]> FramesOf(byte[] message) => [.. Codec.Encode(message).Chunk(Listed.CodewordBytes)];

    private static (MessageReport Report, byte[] Received) Decode(List<byte[]> frames)
    {
        using MemoryStream received = new();
        return (Codec.Decode([.. frames.SelectMany(frame => frame)], received), received.ToArray());
    }

    private static byte[] Forged(uint header, ushort padding = 0)
    {
        byte[] packet =
        [
            .. BitConverter.GetBytes(header),
            .. new byte[DataBytes - 6],
            .. BitConverter.GetBytes(padding),
            0,
            0,
            0,
            0,
        ];
        return Listed.Codec.Encoded([.. packet, .. BitConverter.GetBytes(Crc32.Of(packet))]);
    }
}
