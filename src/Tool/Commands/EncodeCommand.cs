using System.CommandLine;
using MeraGen.Packets;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

internal sealed class EncodeCommand : MessageCommand
{
    private const int LongestIdle = 86_400_000;

    private readonly Option<double?> repair = Flags.Percent(
        "--repair",
        "Repair packets to add, in percent, so that a one-way link delivers whole files. Needs format 2."
    );
    private readonly Option<long?> name = Flags.Count(
        "--name",
        "In format 2, the message's name. Equal bytes under two names are two messages. Default: a hash of the bytes.",
        0,
        PacketFormat.LargestName
    );
    private readonly Option<long?> idle = Flags.Count(
        "--idle",
        "In format 2, end the message when the input pauses for so many milliseconds, and give the next a new name.",
        1,
        LongestIdle
    );

    private readonly Option<long?> sampleRate = Flags.Count(
        "--sample-rate",
        $"The samples a second that a WAV output states, one for each bit. Default {WavOutput.DefaultRate}.",
        1,
        WavOutput.HighestRate
    );

    public EncodeCommand(Terminal terminal)
        : base("encode", "Encode a file or pipe of any length, into raw samples or a .wav or .npy file.", terminal) =>
        AddAll(repair, name, idle, sampleRate);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        MessageOptions options = ReadOptions(parsed);
        options.Repair = parsed.GetValue(repair) ?? 0;
        int? firstName = (int?)parsed.GetValue(name);
        TimeSpan? pause = parsed.GetValue(idle) is { } milliseconds ? TimeSpan.FromMilliseconds(milliseconds) : null;
        RequireFormatTwo(options, "--repair", options.Repair > 0);
        RequireFormatTwo(options, "--name", firstName is not null);
        RequireFormatTwo(options, "--idle", pause is not null);
        SignalFormat? asked = ReadFormat(parsed, options);
        ISampleFile? file = FileFor(parsed, asked ?? (options.MsbFirst ? SignalFormat.Bits : null));
        Transfer(parsed, options, InputPath(parsed), Encode, cancellation);

        async Task<bool> Encode(MessageCodec codec, Stream message, Stream signal)
        {
            long start = signal.CanSeek ? signal.Position : 0;
            signal.Write(file?.Header(sampleBytes: null));
            long first = signal.CanSeek ? signal.Position : 0;
            await codec.SendAsync(
                message,
                signal,
                file?.Format ?? asked ?? default,
                firstName,
                pause,
                new(isAsync: true, cancellation)
            );
            if (file is not null && signal.CanSeek)
            {
                long sampleBytes = signal.Position - first;
                signal.Write(file.Trailer(sampleBytes));
                signal.Position = start;
                signal.Write(file.Header(sampleBytes));
            }

            return true;
        }
    }

    /// <summary>The kind of file that the output's name asks for, or null for raw samples.</summary>
    private ISampleFile? FileFor(ParseResult parsed, SignalFormat? asked)
    {
        string? path = OutputPath(parsed);
        string? extension = Path.GetExtension(path)?.ToLowerInvariant();
        int? rate = (int?)parsed.GetValue(sampleRate);
        UserError.ThrowIf(
            rate is not null && extension != ".wav",
            "--sample-rate needs an --output that ends in .wav."
        );
        UserError.ThrowIf(
            extension == ".npy" && OutputTarget.Of(path!).Kind is TargetKind.Pipe or TargetKind.Device,
            $"{path}: a .npy file starts with its length, so it cannot go to a pipe or a device."
        );
        ISampleFile? file = extension switch
        {
            ".wav" => new WavOutput(asked, rate ?? WavOutput.DefaultRate),
            ".npy" => new NpyOutput(asked ?? SignalFormat.Float32),
            _ => null,
        };
        if (file is not null && asked is { } format && format != file.Format)
        {
            Terminal.Note($"A WAV file cannot hold {Names.Of(format)}, so it gets {Names.Of(file.Format)}.");
        }

        return file;
    }
}
