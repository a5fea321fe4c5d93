using CsCheck;

namespace MeraGen.Tests;

/// <summary>
/// Draws what is sent and what befalls it, and checks the receiver against what the surviving frames allow: every byte
/// is delivered or reported, and no other byte is.
/// </summary>
public class LinkModelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void EveryByteIsDeliveredOrReportedAndNoOther(int version) => Gen.Int.Seeded(1500, seed =>
        {
            Scenario scenario = new(version, new(seed));
            var (messages, signals) = scenario.Receive();
            Assert.All(messages, message => MustHoldOnlySentBytes(message, scenario));
            Assert.All(scenario.Sent.Where(sent => sent.Arrived.Count > 0), sent =>
                MustBeAccountedFor(sent, messages, signals, scenario)
            );
            if (scenario is { IsLossless: true, Stops: 0, HasRoom: true })
            {
                Assert.All(messages, message => Assert.True(message.Report.IsComplete));
                Assert.Equal(scenario.Sent.Count, messages.Count + signals[0].Repeats);
                Assert.True(!scenario.Options.KeepRepeats || signals[0].Repeats == 0);
            }
        });

    private static void MustHoldOnlySentBytes(Received message, Scenario scenario)
    {
        Assert.Equal(message.Report.Length, message.Bytes.Length);
        Assert.Contains(scenario.Sent, sent =>
            message.Report.IsComplete ? sent.Bytes.SequenceEqual(message.Bytes) : message.AgreesWith(sent.Bytes)
        );
        Assert.True(
            scenario.Options.Version == 1 || message.Report.Unverified.Count == 0 || scenario.Options.Repair > 0
        );
    }

    private static void MustBeAccountedFor(
        Transmission sent,
        List<Received> messages,
        List<MessageReport> signals,
        Scenario scenario
    )
    {
        if (messages.Exists(message => message.Report.IsComplete && message.Bytes.SequenceEqual(sent.Bytes)))
        {
            return;
        }

        Received[] parts = [.. messages.Where(message => !message.Report.IsComplete && message.AgreesWith(sent.Bytes))];
        if (scenario.Options.Version == 1)
        {
            // Without names, a few packets can pass for a repeat, and are counted, or for another's that are equal.
            byte[] packet = [.. sent.Bytes.Skip(54 * sent.Arrived[0]).Take(54)];
            bool isInAnother = messages.Exists(message =>
                message.Bytes.Skip(54 * sent.Arrived[0]).Take(packet.Length).SequenceEqual(packet)
            );
            Assert.True(parts.Length > 0 || isInAnother || signals.Exists(signal => signal.SurplusFrames > 0));
            return;
        }

        Assert.NotEmpty(parts);
        if (scenario is { HasRoom: true, Stops: 0 })
        {
            var copies = scenario.Sent.Where(other => other.Bytes.SequenceEqual(sent.Bytes));
            var dataArrived = copies
                .SelectMany(copy => copy.Arrived)
                .Where(frame => frame < sent.DataFrames)
                .Distinct();
            Assert.True(dataArrived.Count() < sent.DataFrames, "All its packets came, so it should be whole.");
            Assert.True(sent.Arrived.Count < sent.DataFrames, "Enough came to repair it.");

            // The last five bytes of a packet could be padding, so they may wait for a next one that never comes.
            var firstBytes = dataArrived
                .Select(frame => frame * Transmission.DataBytes)
                .Where(at => at < sent.Bytes.Length);
            Assert.All(firstBytes, offset => Assert.Contains(parts, part => part.Holds(offset)));
        }
    }

    private sealed record Received(MessageReport Report, byte[] Bytes)
    {
        public bool Holds(int offset) => offset < Bytes.Length && !Covers(Report.Lost, offset);

        public bool AgreesWith(byte[] sent)
        {
            var unverified = Report.Unverified;
            return Enumerable
                .Range(0, Bytes.Length)
                .All(i => (i < sent.Length && sent[i] == Bytes[i]) || !Holds(i) || Covers(unverified, i));
        }

        private static bool Covers(IReadOnlyList<LostRange> ranges, int offset) =>
            ranges.Any(range => offset >= range.Offset && offset < range.Offset + range.Length);
    }

    private sealed class Transmission(byte[] bytes, byte[] signal)
    {
        /// <summary>In format 2.</summary>
        public const int DataBytes = 50;

        public byte[] Bytes => bytes;

        public int DataFrames => (bytes.Length + 6 + DataBytes - 1) / DataBytes;

        public Queue<(int Index, byte[] Bits)> Unsent { get; } = new(signal.Chunk(Listed.CodewordBytes).Index());

        public List<int> Arrived { get; } = [];
    }

    private sealed class Scenario
    {
        private readonly MessageCodec codec;

        /// <summary>The pieces in which the signal comes. Null stands for a stop.</summary>
        private readonly List<byte[]?> pieces = [];

        public Scenario(int version, Random random)
        {
            HasRoom = version == 1 || random.Next(4) > 0;
            Options = new()
            {
                Version = version,
                Repair = version == 2 && random.Next(2) == 0 ? random.Next(1, 101) : 0,
                KeepRepeats = random.Next(2) == 0,
                HoldBytes = HasRoom ? 1 << 20 : random.Next(2) * random.Next(2000),
            };
            codec = new(Listed.Codec, Options);
            for (int count = random.Next(1, 9); count > 0; count--)
            {
                byte[] bytes =
                    Sent.Count > 0 && random.Next(3) == 0 ? Sent[random.Next(Sent.Count)].Bytes : UserData.Any(random);
                Sent.Add(new(bytes, codec.Encode(bytes)));
            }

            double loss = random.Next(3) * 0.12;
            IsLossless = loss == 0;
            byte[] signal = [.. TakeTurns(random, atOnce: version == 1 ? 1 : random.Next(1, 5), loss)];
            Cut(signal, random, mayStop: random.Next(3) == 0);
        }

        public MessageOptions Options { get; }

        public List<Transmission> Sent { get; } = [];

        public bool HasRoom { get; }

        public bool IsLossless { get; }

        public int Stops => pieces.Count(piece => piece is null);

        /// <summary>Calls the receiver again after each stop. Returns the messages, and each call's report.</summary>
        public (List<Received> Messages, List<MessageReport> Signals) Receive()
        {
            List<Received> messages = [];
            List<MessageReport> signals = [];
            using MemoryStream output = new();
            using FaultyPipe pipe = new(pieces, () => new IOException("The receiver was stopped."));
            while (signals.Count <= Stops)
            {
                try
                {
                    signals.Add(codec.DecodeAllAsync(pipe, SignalFormat.Bits, output, Take).GetAwaiter().GetResult());
                }
                catch (IOException stop)
                {
                    signals.Add(MessageReport.FromException(stop)!);
                }
            }

            Assert.Equal(0, output.Length);
            return (messages, signals);

            void Take(MessageReport report)
            {
                messages.Add(new(report, output.ToArray()));
                output.SetLength(0);
            }
        }

        /// <summary>A lost frame is missing, or is noise. A message does not take turns with its own repeat.</summary>
        private IEnumerable<byte> TakeTurns(Random random, int atOnce, double loss)
        {
            while (Sent.Where(sent => sent.Unsent.Count > 0).Take(atOnce).ToArray() is [_, ..] active)
            {
                byte[] chosen = active[random.Next(active.Length)].Bytes;
                var sent = active.First(candidate => candidate.Bytes.SequenceEqual(chosen));
                var (index, bits) = sent.Unsent.Dequeue();
                if (random.NextDouble() >= loss)
                {
                    sent.Arrived.Add(index);
                }
                else
                {
                    bits = Radio.Text(random.Next(2) * bits.Length, random.Next());
                }

                foreach (byte value in bits)
                {
                    yield return value;
                }
            }
        }

        private void Cut(byte[] signal, Random random, bool mayStop)
        {
            for (int start = 0; start < signal.Length; )
            {
                int end = Math.Min(signal.Length, start + 1 + random.Next(2000));
                pieces.Add(signal[start..end]);
                start = end;
                if (mayStop && random.Next(4) == 0)
                {
                    pieces.Add(null);
                }
            }
        }
    }
}
