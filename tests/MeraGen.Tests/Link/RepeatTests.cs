using MeraGen.Packets;

namespace MeraGen.Tests;

/// <summary>What counts as the same message, and what as another.</summary>
public class RepeatTests
{
    private static readonly byte[] Step = [.. "STEP"u8];
    private static readonly byte[] Stop = [.. "STOP"u8];
    private static readonly byte[][] Commands = [Step, Step, Step, Stop, Step];

    [Theory]
    [InlineData(1, 40)]
    [InlineData(1, 400)]
    [InlineData(2, 40)]
    [InlineData(2, 400)]
    public void RecordsThatShareTheirCrcAreAllDelivered(int version, int length)
    {
        byte[][] records = [.. Enumerable.Range(0, 5).Select(seed => UserData.Record(length, seed))];
        Assert.Single(records.Select(record => Crc32.Of(record)).Distinct());
        var codec = Codec(version);
        Assert.Equal(records, Whole(codec, records.Select(record => codec.Encode(record))));
    }

    /// <summary>The release before gave them one name.</summary>
    [Theory]
    [InlineData(40)]
    [InlineData(400)]
    public void DifferentBytesUnderOneNameAreAllDelivered(int length)
    {
        byte[][] records = [.. Enumerable.Range(0, 5).Select(seed => UserData.Record(length, seed))];
        Assert.Equal(records, Whole(Codec(2), records.Select(record => Codec(2).Encode(record, 7))));
    }

    [Fact]
    public void TwoFilesOfRecordsAreNeverMixed()
    {
        var codec = Codec(2);
        byte[][] files = [UserData.Records(20, 50, 1), UserData.Records(20, 50, 2)];
        var received = codec.All([
            .. codec.Samples(files[0])[..(10 * Listed.N)],
            .. codec.Samples(files[1])[(10 * Listed.N)..],
        ]);
        Assert.Equal([false, false], received.Select(message => message.Report.IsComplete));
        Assert.All(received.Zip(files), pair => Assert.True(pair.First.IsPartOf(pair.Second)));
        Assert.Equal(500, received[1].Report.JoinedAt);
    }

    [Fact]
    public void FormatOneCallsBytesThatNoCheckCoversUnverified()
    {
        var codec = Codec(1);
        float[] first = codec.Samples(Radio.Text(1000, 1));
        float[] second = codec.Samples(Radio.Text(1000, 2));
        var report = codec.First([.. first[..(5 * Listed.N)], .. second[(8 * Listed.N)..]]).Report;
        Assert.Equal(["270-431"], report.Lost.Select(range => range.ToString()));
        Assert.Equal(["0-269", "432-999"], report.Unverified.Select(range => range.ToString()));
        Assert.StartsWith("Received 838 unverified bytes", report.ToString());
        Assert.Empty(codec.First(first).Report.Unverified);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RepeatsAreCountedOrKept(int version)
    {
        var codec = Codec(version);
        byte[][] signals = [.. Commands.Select(command => codec.Encode(command))];
        Assert.Equal([Step, Stop, Step], Whole(codec, signals));
        var report = codec.Decode([.. signals.SelectMany(bits => bits)], Stream.Null);
        Assert.Equal(2, report.Repeats);
        Assert.Contains("2 repeats were left out, which KeepRepeats = true delivers", report.ToString());
        Assert.Equal(Commands, Whole(new(Listed.Codec, new() { Version = version, KeepRepeats = true }), signals));
    }

    [Fact]
    public void EqualBytesUnderTwoNamesAreTwoMessages() =>
        Assert.Equal(Commands, Whole(Codec(2), Commands.Select((command, name) => Codec(2).Encode(command, name))));

    [Fact]
    public async Task EveryWayToEncodeTakesAName()
    {
        var codec = Codec(2);
        using MemoryStream blocking = new();
        using MemoryStream asynchronous = new();
        codec.Encode(new MemoryStream(Step), blocking, SignalFormat.Bits, 5);
        await codec.EncodeAsync(new MemoryStream(Step), asynchronous, SignalFormat.Bits, 5, CancellationToken.None);
        Assert.Equal(codec.Encode(Step, 5), blocking.ToArray());
        Assert.Equal(codec.Encode(Step, 5), asynchronous.ToArray());
        Assert.Contains(
            "134217727",
            Assert.Throws<ArgumentOutOfRangeException>(() => codec.Encode(Step, 1 << 27)).Message
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => codec.Encode(Step, -1));
        Assert.Contains("needs format 2", Assert.Throws<ArgumentException>(() => Codec(1).Encode(Step, 0)).Message);
    }

    /// <summary>The names come from a separate program, written from docs/message-formats.md.</summary>
    [Theory]
    [InlineData(0, 52284847)]
    [InlineData(5, 13048138)]
    [InlineData(16, 8936064)]
    [InlineData(200_003, 97485848)]
    public void TheDefaultNameIsPinned(int length, int name)
    {
        byte[] message = [.. Enumerable.Range(0, length).Select(i => (byte)((long)i * i % 251))];
        var codec = Codec(2);
        using MemoryStream fromPipe = new();
        codec.Encode(new Trickle(message, 40_001), fromPipe, SignalFormat.Bits);
        Assert.Equal(codec.Encode(message, name), codec.Encode(message));
        Assert.Equal(codec.Encode(message, name), codec.Signal(message, SignalFormat.Bits));
        Assert.Equal(codec.Encode(message, name), fromPipe.ToArray());
    }

    private static MessageCodec Codec(int version) => new(Listed.Codec, new() { Version = version });

    private static byte[][] Whole(MessageCodec codec, IEnumerable<byte[]> signals)
    {
        var received = codec.AllOfBits([.. signals.SelectMany(bits => bits)]);
        Assert.All(received, message => Assert.True(message.Report.IsComplete));
        return [.. received.Select(message => message.Bytes)];
    }
}
