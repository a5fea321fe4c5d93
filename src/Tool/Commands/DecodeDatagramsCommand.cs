using System.CommandLine;
using MeraGen.Samples;
using MeraGen.Tool.Files;
using static System.FormattableString;

namespace MeraGen.Tool.Commands;

internal sealed class DecodeDatagramsCommand : DatagramCommand
{
    private readonly Option<bool> quality = Flags.Switch(
        "--quality",
        "Write each datagram's length, rate and link quality on standard error."
    );

    public DecodeDatagramsCommand(Terminal terminal)
        : base("decode", "Find the bursts in a signal, and write their datagrams as lines or KISS frames.", terminal) =>
        AddAll(quality);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        DatagramCodec codec = ReadCodec(parsed);
        FramingKind framing = ReadFraming(parsed);
        SampleFormat format = SamplesOf(parsed, ReadFormat(parsed) ?? default);
        SigMF? recording = SigMF.Of(InputPath(parsed));
        (long received, long failed, long split) = (0, 0, 0);
        string? shortfall = null;
        Transfer(parsed, recording?.DataPath ?? InputPath(parsed), Receive, cancellation);
        UserError.ThrowIfAny(
            cancellation,
            shortfall,
            failed == 0 ? null : $"Bursts that did not decode: {failed} of {failed + received}.",
            split == 0
                ? null
                : $"Datagrams that hold a line feed, and so look like several: {split}. Use --framing kiss.",
            received > 0 ? null
                : failed > 0 ? "Check that --crc and --no-marker are the same at both ends."
                : "No burst was found. Check --format and --msb-first, and that --no-marker is the same at both ends."
        );

        async Task<bool> Receive(Stream signal, Stream output)
        {
            using StoppableInput input = new(signal, cancellation);
            DatagramReceiver receiver = codec.CreateReceiver(datagram => Write(datagram, output));
            receiver.GiveUp = input.GiveUp;
            SampleSource source = null!;
            source = new(format, () => Feed(source.Buffer, receiver));
            if (recording is not null)
            {
                source.Obey(recording.HeaderFor(signal));
            }

            try
            {
                shortfall = await ReadAllAsync(input, bytes => source.TakeAll(bytes.Span));
                source.End();
            }
            catch (InvalidDataException error) when (received > 0)
            {
                shortfall = error.Message;
            }

            receiver.End();
            shortfall ??= receiver.HasGivenUp ? Interrupted : null;
            failed = receiver.FailedBursts;
            return received > 0;
        }

        void Write(Datagram datagram, Stream output)
        {
            received++;
            split += framing == FramingKind.Lines && datagram.Payload.Span.Contains(LineSplitter.Break) ? 1 : 0;
            output.Write(Splitter.Frame(framing, datagram.Payload.Span));
            output.Flush();
            if (parsed.GetValue(quality))
            {
                Terminal.Note($"datagram {received}: {Describe(datagram)}");
            }
        }
    }

    private static string Describe(Datagram datagram) =>
        Invariant(
            $"{datagram.Payload.Length} bytes at rate {Names.Rates[(int)datagram.Rate]} from sample {datagram.Start}, "
        )
        + Invariant($"{datagram.CorrectedBits} bits corrected")
        + (double.IsFinite(datagram.EsN0Db) ? Invariant($", Es/N0 {datagram.EsN0Db:0.0} dB") : "")
        + (datagram.Copies > 1 ? Invariant($", {datagram.Copies} copies added") : "");

    /// <summary>Empties the buffer into the receiver, and returns its end.</summary>
    private static long Feed(SampleBuffer buffer, DatagramReceiver receiver)
    {
        if (buffer.HoldsBytes)
        {
            receiver.Add(buffer.Bytes);
        }
        else
        {
            receiver.Add(buffer.Floats);
        }

        buffer.DiscardBefore(buffer.End);
        return buffer.End;
    }
}
