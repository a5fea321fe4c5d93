using System.Diagnostics;
using System.Globalization;

namespace MeraGen.Benchmarks;

/// <summary>The time for a frame, and the arguments that gave it.</summary>
internal sealed record PeerResult(double Microseconds, string? Arguments = null);

/// <summary>
/// Runs AFF3CT 3.0.2 on a code of the same size, and reads the mean time of its decoder or encoder task.
/// </summary>
internal sealed class Aff3ct(string binary, string matrices)
{
    /// <summary>
    /// Its default lists take parity checks of any length at once, which loses frames. These lose fewer, and are a
    /// little slower.
    /// </summary>
    public const string CarefulNodes = "--dec-polar-nodes {R0,R0L,R1,REP,REPL,SPC_4}";

    private const string ForOneSecond = "--sim-stop-time 1 -e 1000000";

    private static readonly string[] Precisions = ["-p 8 --qnt-implem FAST", "-p 16 --qnt-implem FAST", "-p 32"];

    private readonly Dictionary<string, string> timings = [];
    private readonly Dictionary<string, double> rates = [];

    /// <summary>Has the next question about time run the binary again.</summary>
    public void Forget() => timings.Clear();

    public PeerResult Fastest(CodeDefinition code, int listSize, double ebN0, Method method, string extra = "")
    {
        // Its K counts the CRC.
        int crcBits = Crc.Of(code.Crc).Bits;
        string check = crcBits switch
        {
            0 => "",
            4 => "--crc-type 4-ITU",
            16 => "--crc-type 16-CCITT",
            _ => throw new NotSupportedException($"No CRC of {crcBits} bits is chosen for AFF3CT."),
        };
        IEnumerable<string> configurations =
            from decoder in Decoders(code, listSize, method)
            from precision in Precisions
            select $"-C POLAR -K {code.K + crcBits} -N {code.N} -m {ebN0} -M {ebN0} "
                + $"{check} {decoder} {precision} {extra}";
        return FastestOf(configurations, method, code.K);
    }

    /// <summary>
    /// Layered normalized min-sum, with a frame in each lane. It stops once every frame of the vector meets its checks.
    /// </summary>
    public PeerResult Ldpc(string matrix, CodeDefinition code, double ebN0)
    {
        string arguments =
            $"-C LDPC --dec-h-path \"{Path.Combine(matrices, matrix)}\" --enc-type LDPC_H -m {ebN0} -M {ebN0} "
            + "--dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75 -i 20 --dec-simd INTER "
            + "-p 16 --qnt-implem FAST";
        return FastestOf([arguments], Method.BatchOfBytes, code.K);
    }

    /// <summary>
    /// The frame error rate of a configuration, from a run of its own that is long enough to count 200 errors.
    /// </summary>
    public double Fer(string arguments) =>
        rates.TryGetValue(arguments, out double rate)
            ? rate
            : rates[arguments] = Number(Totals(Cells(Run(arguments + " --sim-stop-time 40 -e 200")))![6]);

    private static string[] Decoders(CodeDefinition code, int listSize, Method method)
    {
        const string InterFrame = "--dec-implem FAST --dec-simd INTER";
        const string IntraFrame = "--dec-implem FAST --dec-simd INTRA";
        bool isAdaptive = code.Crc != CrcKind.None && method != Method.WholeList;
        return method switch
        {
            // Its fast decoders are all systematic, so its plain encoder only runs beside the naive one.
            Method.Encode when !code.Systematic => ["--enc-no-sys --dec-implem NAIVE"],
            Method.Simulate => [InterFrame, IntraFrame],
            _ when listSize > 1 => [$"{IntraFrame} --dec-type {(isAdaptive ? "ASCL" : "SCL")} -L {listSize}"],
            Method.BatchOfBytes or Method.BatchOfFloats => [InterFrame],
            _ => [IntraFrame],
        };
    }

    private static string[][] Cells(string output) =>
        [
            .. output
                .Split('\n')
                .Select(line =>
                    line.Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                ),
        ];

    private static string[]? Totals(string[][] lines) =>
        lines.LastOrDefault(cells => cells.Length >= 8 && !cells[0].StartsWith('#'));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private PeerResult FastestOf(IEnumerable<string> configurations, Method method, int k) =>
        configurations
            .Select(arguments => Time(arguments, method, k) is { } time ? new PeerResult(time, arguments) : null)
            .OfType<PeerResult>()
            .MinBy(result => result.Microseconds)
        ?? throw new InvalidOperationException($"{binary} printed no statistics in any configuration.");

    private double? Time(string arguments, Method method, int k)
    {
        if (!timings.TryGetValue(arguments, out string? output))
        {
            timings[arguments] = output = Run($"{arguments} {ForOneSecond}");
        }

        string[][] lines = Cells(output);
        string module = method == Method.Encode ? " Encoder" : " Decoder";
        string[]? task = lines.FirstOrDefault(cells =>
            cells.Length >= 12 && cells[0].EndsWith(module, StringComparison.Ordinal)
        );
        if (Totals(lines) is not { } totals || task is null)
        {
            return null;
        }

        // A call takes a whole vector of frames in the inter-frame configurations.
        return method == Method.Simulate
            ? k / Number(totals[7])
            : Number(task[9]) * Number(task[3]) / Number(totals[2]);
    }

    private string Run(string arguments)
    {
        const string Common = "-t 1 --sim-stats --ter-freq 0 --src-implem FAST --chn-implem FAST --mdm-implem FAST ";
        using Process process = Process.Start(
            new ProcessStartInfo(binary, Common + arguments) { RedirectStandardOutput = true }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return output;
    }
}
