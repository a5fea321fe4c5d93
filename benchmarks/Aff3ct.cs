using System.Diagnostics;
using System.Globalization;

namespace MeraGen.Benchmarks;

internal sealed record PeerResult(double Microseconds, double? Fer);

/// <summary>Runs AFF3CT 3.0.2 on the polar code of the same size, and reads the mean time of its decoder or encoder task.</summary>
internal sealed class Aff3ct(string binary)
{
    private static readonly string[] InterFrame = ["--dec-simd INTER -p 8", "--dec-simd INTER -p 16", "--dec-simd INTER -p 32"];
    private static readonly string[] IntraFrame = ["--dec-simd INTRA -p 32", "--dec-simd INTRA -p 16", "--dec-simd INTRA -p 8"];

    private readonly Dictionary<string, string> outputs = [];

    /// <summary>Has the next question run the binary again.</summary>
    public void Forget() => outputs.Clear();

    public PeerResult Fastest(CodeDefinition code, double ebN0, Method method)
    {
        string decoder = code.ListSize > 1 ? $"ASCL -L {code.ListSize} --crc-type 16-CCITT" : "SC";
        string[] configurations =
            method == Method.Simulate ? [.. InterFrame, .. IntraFrame] :
            code.ListSize == 1 && method is Method.BatchOfBytes or Method.BatchOfFloats ? InterFrame : IntraFrame;
        return configurations
            .Select(configuration => Read(Run($"-K {code.K} -N {code.N} -m {ebN0} -M {ebN0} --dec-type {decoder} {configuration}"), method, code.K))
            .OfType<PeerResult>()
            .MinBy(result => result.Microseconds) ?? throw new InvalidOperationException($"{binary} printed no statistics in any configuration.");
    }

    private static PeerResult? Read(string output, Method method, int k)
    {
        bool encoder = method == Method.Encode;
        string[][] lines = [.. output.Split('\n').Select(line => line.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
        string[]? totals = lines.LastOrDefault(cells => cells.Length >= 8 && !cells[0].StartsWith('#'));
        string[]? task = lines.FirstOrDefault(cells => cells.Length >= 12 && cells[0].EndsWith(encoder ? " Encoder" : " Decoder", StringComparison.Ordinal));

        // A call takes a whole vector of frames in the inter-frame configurations.
        return totals is null || task is null
            ? null
            : new(method == Method.Simulate ? k / Number(totals[7]) : Number(task[9]) * Number(task[3]) / Number(totals[2]), encoder ? null : Number(totals[6]));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Run(string arguments)
    {
        if (!outputs.TryGetValue(arguments, out string? output))
        {
            const string Common = "-C POLAR -t 1 --sim-stats --sim-stop-time 1 -e 1000000 --ter-freq 0 --src-implem FAST --chn-implem FAST --mdm-implem FAST --dec-implem FAST ";
            using Process process = Process.Start(new ProcessStartInfo(binary, Common + arguments) { RedirectStandardOutput = true })!;
            outputs[arguments] = output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
        }

        return output;
    }
}
