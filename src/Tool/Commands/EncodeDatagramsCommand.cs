using System.CommandLine;
using MeraGen.Samples;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class EncodeDatagramsCommand : DatagramCommand
{
    private readonly Option<CodeRate?> rate = Flags.Rate("--rate", "The code rate");
    private readonly SignalFileFlags signalFile = new();

    public EncodeDatagramsCommand(Terminal terminal)
        : base("encode", "Write a burst for each line or KISS frame of a file or pipe.", terminal) =>
        AddAll(rate, signalFile.SampleRate);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        DatagramCodec codec = ReadCodec(parsed);
        CodeRate chosen = parsed.GetValue(rate) ?? CodeRate.Half;
        SignalOutput output = signalFile.Read(
            parsed,
            OutputPath(parsed),
            ReadFormat(parsed),
            IsMsbFirst(parsed),
            Terminal
        );
        SampleFormat format = SamplesOf(parsed, output.Format);
        byte[] burst = new byte[codec.BurstBytes(DatagramCodec.MaxPayloadBytes, chosen)];
        byte[] samples = new byte[8 * burst.Length / format.SamplesPerUnit * format.UnitBytes];
        long skipped = 0;
        string? shortfall = null;
        Transfer(
            parsed,
            InputPath(parsed),
            (source, signal) => output.WriteAsync(signal, () => Send(source, signal)),
            cancellation
        );
        UserError.ThrowIfAny(
            cancellation,
            shortfall,
            skipped == 0 ? null : $"Datagrams that were not sent: {skipped}."
        );

        async Task Send(Stream source, Stream signal)
        {
            using StoppableInput input = new(source, cancellation);
            Splitter splitter = Splitter.For(ReadFraming(parsed), Write, Skip);
            shortfall = await ReadAllAsync(input, Split);
            splitter.End(cutOff: shortfall is not null || cancellation.IsCancellationRequested);
            signal.Flush();

            void Split(ReadOnlyMemory<byte> bytes)
            {
                foreach (byte value in bytes.Span)
                {
                    splitter.Add(value);
                }

                signal.Flush();
            }

            void Write(ReadOnlyMemory<byte> payload)
            {
                int bytes = codec.Encode(payload.Span, chosen, burst);
                Span<byte> written = samples.AsSpan(0, 8 * bytes / format.SamplesPerUnit * format.UnitBytes);
                SampleWriter.Write(format, burst, written);
                signal.Write(written);
            }
        }

        void Skip(string reason)
        {
            skipped++;
            Terminal.Note(reason);
        }
    }
}
