using System.CommandLine;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Commands;

/// <summary>What the commands that send need to know of the file around their samples.</summary>
internal sealed class SignalFileFlags
{
    public Option<long?> SampleRate { get; } =
        Flags.Count(
            "--sample-rate",
            $"The samples a second that a WAV output states, one for each bit. Default {WavOutput.DefaultRate}.",
            1,
            WavOutput.HighestRate
        );

    /// <summary>The kind of file that the output's name asks for.</summary>
    public SignalOutput Read(ParseResult parsed, string? path, SignalFormat? asked, bool isMsbFirst, Terminal terminal)
    {
        asked ??= isMsbFirst ? SignalFormat.Bits : null;
        string? extension = Path.GetExtension(path)?.ToLowerInvariant();
        int? rate = (int?)parsed.GetValue(SampleRate);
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
            terminal.Note($"A WAV file cannot hold {Names.Of(format)}, so it gets {Names.Of(file.Format)}.");
        }

        return new(file?.Format ?? asked ?? default, file);
    }
}
