using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using MeraGen;

namespace Portability
{
    [MeraCode(N = 1024)]
    internal static partial class Plain { }

    [MeraCode(N = 600, Family = CodeFamily.Polar, Systematic = true)]
    internal static partial class Polar { }

    [MeraCode(N = 256, K = 9)]
    internal static partial class LowRate { }

    [MeraCode(N = 128, Boundary = BoundaryMode.Periodic, Metric = DecodingMetric.Exact)]
    internal static partial class Exact { }

    [MeraCode(N = 300, Crc = CrcKind.Crc16, ListSize = 8)]
    internal static partial class Listed { }

    [MeraCode(N = 64, ListSize = 32, Metric = DecodingMetric.Exact)]
    internal static partial class ExactList { }

    [MeraCode(N = 96, Crc = CrcKind.Crc16, ListSize = 256)]
    internal static partial class LongList { }

    [MeraCode(N = 128, Crc = CrcKind.Crc4, ListSize = 32)]
    internal static partial class ShortCheck { }

    [MeraCode(N = 2048, K = 1300, Family = CodeFamily.Polar, Crc = CrcKind.Crc16, ListSize = 4)]
    internal static partial class Rebased { }

    /// <summary>
    /// Hashes the results for frames full of ties, saturation and failures, where implementations would differ if they
    /// could.
    /// </summary>
    internal sealed class Digest
    {
        private const int Frames = 70;

        private ulong hash;
        private ulong state = 1;

        /// <summary>One line for each part, so that a difference shows where it is.</summary>
        public static IEnumerable<string> OfAllCodes()
        {
            foreach (
                ICodec codec in new[]
                {
                    Plain.Codec,
                    Polar.Codec,
                    LowRate.Codec,
                    Exact.Codec,
                    Listed.Codec,
                    ExactList.Codec,
                    LongList.Codec,
                    ShortCheck.Codec,
                    Rebased.Codec,
                }
            )
            {
                yield return Of("N = " + codec.Definition.N + ", K = " + codec.Definition.K, digest =>
                    digest.Exercise(codec)
                );
            }

            yield return Of("codes at run time", digest => digest.ExerciseAtRunTime());
            yield return Of("datagrams", digest => digest.SendDatagrams());
            yield return Of("messages", digest => digest.SendMessage());
            yield return Of("search and repair", digest => digest.SearchAndRepair());
            yield return Of("the dry run", digest => digest.Construct());
        }

        private static string Of(string part, Action<Digest> work)
        {
            var digest = new Digest();
            work(digest);
            return "digest of " + part + ": " + digest.hash.ToString("x16", CultureInfo.InvariantCulture);
        }

        private void Construct() => Add(new CodeDefinition(
                    new CodeOptions
                    {
                        N = 700,
                        Construction = ConstructionMethod.DryRun,
                        DesignProbability = 0.2,
                    }
                ).Frozen.Select(position => (byte)position).ToArray());

        private void ExerciseAtRunTime()
        {
            Exercise(new RuntimeCodec(Listed.Codec.Definition));
            Exercise(new RuntimeCodec(Polar.Codec.Definition));
            Exercise(new RuntimeCodec(Exact.Codec.Definition));
        }

        private void SendDatagrams()
        {
            var codec = new DatagramCodec(new DatagramOptions { Marker = true });
            int received = 0;
            DatagramReceiver receiver = codec.CreateReceiver(datagram =>
            {
                received++;
                Add(datagram.Payload.ToArray());
            });
            for (int index = 0; index < 12; index++)
            {
                var rate = (CodeRate)(index % 6);
                byte[] burst = new byte[codec.BurstBytes(7 * index, rate)];
                codec.Encode(Random(7 * index), rate, burst);
                Add(burst);
                burst[burst.Length - 2] ^= 0x11;
                receiver.AddHardBits(Random(5).Concat(burst).ToArray());
            }

            if (received != 12)
            {
                throw new InvalidDataException("A datagram was lost.");
            }
        }

        private void SendMessage()
        {
            var messages = new MessageCodec(Listed.Codec, new MessageOptions { Interleave = 3 });
            var received = new MemoryStream();
            byte[] signal = messages.Encode(Random(1000));
            Add(
                messages.Decode(signal, received).IsComplete
                    ? signal.Concat(received.ToArray()).ToArray()
                    : throw new InvalidDataException("A clean message was lost.")
            );
        }

        private void SearchAndRepair()
        {
            var messages = new MessageCodec(
                Listed.Codec,
                new MessageOptions
                {
                    Version = 2,
                    Interleave = 2,
                    Repair = 30,
                    Search = true,
                }
            );

            // A stream that cannot seek is previewed for its name, which must not wait for a thread in WebAssembly.
            var sent = new MemoryStream();
            messages.Encode(new Unseekable(Random(600)), sent, SignalFormat.Bits);
            byte[] signal = sent.ToArray();
            Array.Clear(signal, 300, 70);
            var received = new MemoryStream();
            MessageReport report = messages.Decode(Random(21).Concat(signal).ToArray(), received);
            Add(
                report.IsComplete && report.RepairedFrames > 0
                    ? signal.Concat(received.ToArray()).ToArray()
                    : throw new InvalidDataException(report.ToString())
            );
        }

        private void Exercise(ICodec codec)
        {
            CodeDefinition code = codec.Definition;
            byte[] messages = Random(Frames * code.MessageBytes);
            byte[] codewords = new byte[Frames * code.CodewordBytes];
            byte[] noise = Random(Frames * code.N);
            codec.EncodeBatch(messages, codewords);
            Add(codewords);

            var floats = new float[noise.Length];
            var bytes = new sbyte[noise.Length];
            for (int i = 0; i < noise.Length; i++)
            {
                int frame = i / code.N;
                int bit = i % code.N;
                int symbol = 1 - 2 * (codewords[frame * code.CodewordBytes + bit / 8] >> bit % 8 & 1);
                floats[i] =
                    (
                        symbol
                        * (
                            noise[i] < 22 ? -1
                            : noise[i] < 44 ? 0
                            : 1 + noise[i] % 2
                        )
                    ) * (0.3f * (1 + frame % 7 * (frame % 7) * 9));
            }

            // A burst sends a frame of bytes to the list that is not pruned.
            for (int frame = 0; frame < Frames; frame += 3)
            {
                Array.Clear(floats, frame * code.N + code.N / 8, code.N / 4);
            }

            Llr.Quantize(floats, bytes, 3);

            // Magnitudes that are soft but close together make SC guess, rightly in some frames and wrongly in others.
            for (int i = 0; i < noise.Length; i++)
            {
                int frame = i / code.N;
                int bit = i % code.N;
                int symbol = 1 - 2 * (codewords[frame * code.CodewordBytes + bit / 8] >> bit % 8 & 1);
                int level = bit == 0 ? 9 : 1 + noise[i] % 4;
                bytes[i] = frame % 5 == 2 ? (sbyte)(symbol * (noise[i] < 4 + frame / 3 ? -level : level)) : bytes[i];
            }

            var valid = new bool[Frames];
            foreach (int frames in new[] { Frames, 3 })
            {
                if (codec is ICheckedCodec withCrc)
                {
                    withCrc.TryDecodeBatch(new ReadOnlySpan<float>(floats, 0, frames * code.N), messages, valid);
                    Add(messages);
                    withCrc.TryDecodeBatch(new ReadOnlySpan<sbyte>(bytes, 0, frames * code.N), messages, valid);
                }
                else
                {
                    codec.DecodeBatch(new ReadOnlySpan<float>(floats, 0, frames * code.N), messages);
                    Add(messages);
                    codec.DecodeBatch(new ReadOnlySpan<sbyte>(bytes, 0, frames * code.N), messages);
                }

                Add(messages);
            }

            // The last digits of a confidence depend on the order of its sums.
            var confidences = new double[Frames];
            codec.DecodeBatchWithConfidence(floats, messages, confidences);
            Add(messages);
            Add(confidences.Select(confidence => (byte)Math.Round(100 * confidence)).ToArray());

            // The first frame is clean.
            for (int flips = 0; flips < 3; flips++)
            {
                codewords[flips] ^= (byte)flips;
                codec.DecodeHardBits(new ReadOnlySpan<byte>(codewords, 0, code.CodewordBytes), messages);
                Add(messages);
            }
        }

        private byte[] Random(int count) =>
            Enumerable
                .Range(0, count)
                .Select(_ => (byte)((state = state * 6364136223846793005 + 1442695040888963407) >> 56))
                .ToArray();

        private void Add(byte[] bytes) => hash = bytes.Aggregate(hash, (sum, value) => (sum ^ value) * 0x100000001B3);

        private sealed class Unseekable : MemoryStream
        {
            public Unseekable(byte[] bytes)
                : base(bytes) { }

            public override bool CanSeek => false;
        }
    }
}
