using System.Buffers.Binary;
using CsCheck;
using MeraGen.Packets;

namespace MeraGen.Tests;

public class RepairTests
{
    private const int DataBytes = 50;

    /// <summary>
    /// Up to 128 packets are one Reed-Solomon code, so any that many of all that were sent are enough.
    /// </summary>
    [Fact]
    public void AnyLossesUpToTheRepairPacketsAreMended() =>
        Gen.Select(Gen.Int[0, 128 * DataBytes - 6], Gen.Int[1, 100], Gen.Int)
            .Seeded(60, sample =>
            {
                var (length, percent, seed) = sample;
                byte[] message = Radio.Text(length, seed);
                byte[][] frames =
                [
                    .. new MessageCodec(Listed.Codec, new() { Version = 2, Repair = percent })
                        .Encode(message)
                        .Chunk(Listed.CodewordBytes),
                ];
                int data = (length + 6 + DataBytes - 1) / DataBytes;
                Assert.Equal(data + (data * percent + 99) / 100, frames.Length);
                new Random(seed).Shuffle(frames);
                Receive(frames[..data]).MustBe(message);
                Assert.False(Receive(frames[..(data - 1)]).Report.IsComplete);
            });

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    public void AWeakLinkWithASlipDeliversTheWholeFile(int interleave)
    {
        byte[] message = Radio.Text(400_000);
        MessageCodec codec = new(
            Listed.Codec,
            new()
            {
                Version = 2,
                Repair = 5,
                Search = true,
                Interleave = interleave,
            }
        );
        float[] signal = codec.Samples(message).Noisy(1.75 + 10 * Math.Log10((double)Listed.K / Listed.N));
        var received = codec.First([.. signal[..3_333_333], .. signal[3_336_333..]]);
        received.MustBe(message);
        Assert.InRange(received.Report.RepairedFrames, 10, 100);
        Assert.Equal(0, received.Report.SurplusFrames);
    }

    [Fact]
    public void AGapIsGivenUpWhenTooMuchWaitsBehindIt()
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, HoldBytes = 100 * DataBytes });
        float[] signal = codec.Samples(Radio.Text(200 * DataBytes)).Erasing(Listed.N, 1);
        using MemoryStream output = new();
        var receiver = codec.CreateReceiver(SignalFormat.Float32, output, _ => { });
        receiver.Write(signal.AsSpan(0, 102 * Listed.N));
        Assert.Equal(DataBytes - 5, output.Length);
        receiver.Write(signal.AsSpan(102 * Listed.N, Listed.N));
        Assert.Equal(103 * DataBytes - 5, output.Length);
    }

    [Fact]
    public void PeriodicLossIsNamedAndItsRemedyWorks()
    {
        byte[] message = Radio.Text(200_000);
        string report = WithoutEvery16thFrame(interleave: 1).Report.ToString();
        Assert.Contains("the losses are periodic", report);
        Assert.Contains("raise Interleave to 16", report);
        WithoutEvery16thFrame(interleave: 16).MustBe(message);

        (MessageReport Report, byte[] Bytes) WithoutEvery16thFrame(int interleave)
        {
            MessageCodec codec = new(
                Listed.Codec,
                new()
                {
                    Version = 2,
                    Repair = 50,
                    Interleave = interleave,
                }
            );
            return codec.First([.. codec.Samples(message).Select((sample, i) => i / Listed.N % 16 == 5 ? 0 : sample)]);
        }
    }

    [Fact]
    public void TooLittleRepairIsNamed()
    {
        MessageCodec codec = new(Listed.Codec, new() { Version = 2, Repair = 10 });
        var report = codec.First(codec.Samples(Radio.Text(990)).Erasing(Listed.N, 3, 4, 9)).Report;
        Assert.Contains("lost 3 packets and got 2 repair packets, so raise Repair", report.ToString());
    }

    /// <summary>Sound packets with any header and data, as a faulty sender might make them.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ForgedPacketsHarmNothing(int version) => Gen.Int.Seeded(400, seed =>
        {
            Random random = new(seed);
            PacketFormat format = new(Listed.K, version);
            Scrambler scrambler = new(Listed.N);
            using MemoryStream signal = new();
            for (int count = random.Next(40); count > 0; count--)
            {
                var kind = (PacketKind)random.Next(2 * version);
                long number =
                    random.Next(20) == 0 ? random.NextInt64()
                    : kind >= PacketKind.Repair ? random.Next(2) << 22 | random.Next(4) << 11 | random.Next(4)
                    : random.Next(5);
                byte[] data = Radio.Text(format.DataBytes, random.Next(2));
                BinaryPrimitives.WriteUInt16LittleEndian(data.AsSpan(data.Length - 6), (ushort)random.Next(60));
                byte[] bits = Listed.Codec.Encoded(
                    format.Make(kind, number, (uint)(random.Next(9) / 8 * (version - 1)), data).Bytes[
                        ..Listed.MessageBytes
                    ]
                );
                if (version == 2)
                {
                    scrambler.Scramble([.. bits], bits);
                }

                signal.Write(bits);
            }

            long reported = 0;
            using MemoryStream output = new();
            var receiver = new MessageCodec(Listed.Codec, new() { Version = version }).CreateReceiver(
                SignalFormat.Bits,
                output,
                report => reported += report.Length
            );
            receiver.Write(signal.ToArray());
            receiver.Finish();
            Assert.Equal(reported, output.Length);
            Assert.InRange(reported, 0, 17 << 20);
        });

    [Theory]
    [InlineData(3, 0, "Version is 3")]
    [InlineData(1, 5, "needs format 2")]
    [InlineData(2, 0.05, "percentage from 1 to 100")]
    [InlineData(2, double.NaN, "percentage from 1 to 100")]
    public void WrongOptionsAreNamed(int version, double repair, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<ArgumentException>(() =>
                    new MessageCodec(Listed.Codec, new() { Version = version, Repair = repair })
                )
                .Message
        );

    private static (MessageReport Report, byte[] Bytes) Receive(byte[][] frames)
    {
        using MemoryStream received = new();
        return (
            new MessageCodec(Listed.Codec, new() { Version = 2 }).Decode(
                [.. frames.SelectMany(frame => frame)],
                received
            ),
            received.ToArray()
        );
    }
}
