using MeraGen.Packets;
using MeraGen.Reassembly;

namespace MeraGen.Tests;

/// <summary>Messages of format 2 that are on the air together, and the memory that they may take.</summary>
public class TakingTurnsTests
{
    private const int DataBytes = 50;

    private static readonly MessageCodec Codec = new(Listed.Codec, new() { Version = 2 });
    private static readonly PacketFormat Format = new(Listed.K, 2);
    private static readonly byte[] Beacon = [.. "balloon 7, 31 km"u8];

    [Fact]
    public void ABeaconInTheMiddleOfAFileLeavesBothWhole()
    {
        byte[] file = Radio.Text(5000);
        byte[][] frames = FramesOf(file);
        MustAllBeWhole(
            [file, Beacon],
            Codec.AllOfBits(Joined([.. frames[..40], .. FramesOf(Beacon), .. frames[40..]]))
        );
    }

    [Theory]
    [InlineData(2, 52_000)]
    [InlineData(MessageSorter.MostNames, 1000)]
    public void FilesWhoseFramesAlternateAreEachWhole(int count, int length)
    {
        byte[][] files = [.. Enumerable.Range(0, count).Select(seed => Radio.Text(length, seed))];
        MustAllBeWhole(files, Codec.AllOfBits(Alternating(files)));
    }

    [Fact]
    public void ARepeatMendsAFileAcrossABeaconAndALastPartOfItIsNoLoss()
    {
        byte[] file = Radio.Text(5000);
        byte[][] frames = FramesOf(file);
        byte[][] heard = [.. frames[..7], .. frames[9..], .. FramesOf(Beacon), .. frames, .. frames[..30]];
        MustAllBeWhole([file, Beacon], Codec.AllOfBits(Joined(heard)));
    }

    [Fact]
    public void WithoutRoomTheFileInFrontStaysWholeAndTheOtherSaysWhy()
    {
        byte[][] files = [Radio.Text(20_000, 1), Radio.Text(20_000, 2)];
        var received = new MessageCodec(Listed.Codec, new() { Version = 2, HoldBytes = 5000 }).AllOfBits(
            Alternating(files)
        );
        Assert.Equal(2, received.Count);
        received[0].MustBe(files[0]);
        Assert.True(received[1].IsPartOf(files[1]));
        Assert.Contains("than HoldBytes allows", received[1].Report.ToString());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1 << 20, MessageSorter.MostNames)]
    public void ABrokenMessageHoldsOthersBackOnlySoLong(int holdBytes, int mostBehind)
    {
        List<MessageReport> reports = [];
        var receiver = new MessageCodec(Listed.Codec, new() { Version = 2, HoldBytes = holdBytes }).CreateReceiver(
            SignalFormat.Bits,
            Stream.Null,
            reports.Add
        );
        receiver.Write(Joined(FramesOf(Radio.Text(500))[..4]));
        for (int name = 0; name < mostBehind; name++)
        {
            Assert.Empty(reports);
            receiver.Write(Codec.Encode(Beacon, name));
        }

        Assert.Equal([false, .. Enumerable.Repeat(true, mostBehind)], reports.Select(report => report.IsComplete));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(2000, true)]
    public void JoiningLateGivesThePlace(int packets, bool fillsWithZeros)
    {
        const int First = 17_000_000 / DataBytes;
        MessageSorter sorter = new(Format, new(16 << 20, false, false, false));
        for (int number = First; number < First + packets; number++)
        {
            sorter.Accept(new(Format.Make(PacketKind.Data, number, 1, new byte[DataBytes]), default, 0, 0));
        }

        var report = sorter.Finish();
        Assert.Equal((false, 17_000_000), (report.IsComplete, report.JoinedAt));
        Assert.Contains("joined at byte 17000000", report.ToString());
        Assert.Equal(fillsWithZeros ? (First + packets) * DataBytes - 5 : 0, report.Length);
    }

    /// <summary>Pages are never freed before the end here, so what is allocated is what is held.</summary>
    [Fact]
    public void HeldBytesTakeLittleMoreThanTheirSize()
    {
        const int HoldBytes = 4 << 20;
        Packets.Packet[] packets =
        [
            .. Enumerable
                .Range(1, HoldBytes / DataBytes)
                .Select(i => Format.Make(PacketKind.Data, i, 1, new byte[DataBytes])),
        ];
        MessageSorter sorter = new(Format, new(HoldBytes, false, false, false));
        long before = GC.GetAllocatedBytesForCurrentThread();
        foreach (var packet in packets)
        {
            sorter.Accept(new(packet, default, 0, 0));
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, HoldBytes, 1.3 * HoldBytes);
    }

    private static byte[][] FramesOf(byte[] message) => [.. Codec.Encode(message).Chunk(Listed.CodewordBytes)];

    private static byte[] Joined(IEnumerable<byte[]> frames) => [.. frames.SelectMany(frame => frame)];

    private static byte[] Alternating(byte[][] messages) =>
        Joined(
            messages
                .SelectMany(message => FramesOf(message).Index())
                .OrderBy(frame => frame.Index)
                .Select(frame => frame.Item)
        );

    private static void MustAllBeWhole(byte[][] sent, List<(MessageReport Report, byte[] Bytes)> received)
    {
        Assert.Equal(sent.Length, received.Count);
        Assert.All(received.Zip(sent), pair => pair.First.MustBe(pair.Second));
    }
}
