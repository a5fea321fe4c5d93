using System.Collections;
using System.CommandLine;
using MeraGen.Tool.Files;
using MeraGen.Tool.Structure;

namespace MeraGen.Tool.Commands;

/// <summary>The flags with which <c>inspect</c> writes a code's matrices and counts its lightest codewords.</summary>
internal sealed class StructureFlags
{
    private static readonly string[] FileNames =
    [
        "generator.npy",
        "offset.npy",
        "parity-check.npy",
        "parity-check.alist",
    ];

    private readonly Option<string?> matrices = new("--matrices")
    {
        Description = $"A folder for {string.Join(", ", FileNames)}. N is at most {CodeMatrices.LargestN}.",
        HelpName = "folder",
    };
    private readonly Option<bool> spectrum = Flags.Switch(
        "--spectrum",
        $"Count the lightest codewords. N is at most {CodeMatrices.LargestN}."
    );
    private readonly Option<long?> effort = Flags.Count(
        "--effort",
        "How many times its usual work --spectrum may do. Default 1, which takes some seconds.",
        1,
        100_000
    );

    public IEnumerable<Option> All => [matrices, spectrum, effort];

    public void Check(ParseResult parsed, int n)
    {
        string? flag =
            parsed.GetValue(spectrum) ? spectrum.Name
            : parsed.GetValue(matrices) is null ? null
            : matrices.Name;
        UserError.ThrowIf(
            flag is not null && n > CodeMatrices.LargestN,
            $"--n is {n}, but {flag} takes at most {CodeMatrices.LargestN}."
        );
        UserError.ThrowIf(
            parsed.GetValue(effort) is not null && !parsed.GetValue(spectrum),
            "--effort needs --spectrum."
        );
        UserError.ThrowIf(parsed.GetValue(matrices) is "", "--matrices needs the name of a folder.");
    }

    /// <summary>The files of the matrices, or none if those are not wanted.</summary>
    public OutputFile[] Claim(ParseResult parsed, bool mayReplace) =>
        parsed.GetValue(matrices) is { } folder ? OutputFile.ClaimIn(folder, FileNames, mayReplace) : [];

    public void Show(
        ParseResult parsed,
        CodeDefinition code,
        OutputFile[] files,
        TextWriter text,
        CancellationToken cancellation
    )
    {
        if (files.Length > 0)
        {
            WriteMatrices(code, files, text, cancellation);
        }

        if (parsed.GetValue(spectrum))
        {
            long work = (parsed.GetValue(effort) ?? 1) * SpectrumSearch.WorkPerEffort;
            WriteSpectrum(code, SpectrumSearch.Run(code, work, cancellation), text);
        }
    }

    private static void WriteMatrices(
        CodeDefinition code,
        OutputFile[] files,
        TextWriter text,
        CancellationToken cancellation
    )
    {
        (BitArray[] generator, BitArray offset) = CodeMatrices.Generator(code);
        BitArray[] checks = CodeMatrices.ParityCheck(code);
        OutputFile.WriteTogether(files, streams =>
        {
            MatrixFiles.WriteNpy(streams[0], generator, code.K, code.N);
            MatrixFiles.WriteNpy(streams[1], [offset], code.N);
            MatrixFiles.WriteNpy(streams[2], checks, checks.Length, code.N);
            MatrixFiles.WriteAlist(streams[3], checks, code.N);
            cancellation.ThrowIfCancellationRequested();
        });
        text.WriteLine($"Wrote {string.Join(", ", files.Select(file => file.Path))}.");
        if (offset.HasAnySet())
        {
            text.WriteLine("With this CRC the zero word is no codeword. Each is m G + offset, and H (c + offset) = 0.");
        }
    }

    private static void WriteSpectrum(CodeDefinition code, Spectrum found, TextWriter text)
    {
        text.WriteLine($"\n{"Weight", 6} {"Codewords", 12}");
        foreach ((int weight, long count) in found.Lines)
        {
            text.WriteLine($"{weight, 6} {count, 12}  {(weight <= found.ExactUpTo ? "exact" : "lower bound")}");
        }

        text.WriteLine(
            $"No other weight from 1 to {found.ExactUpTo} has a codeword."
                + (found.RanOutOfWork ? " A higher --effort goes further." : "")
        );
        if (code.Crc != CrcKind.None)
        {
            text.WriteLine("Under a CRC, a weight is the distance from any one codeword.");
        }
    }
}
