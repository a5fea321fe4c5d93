using System.Diagnostics;

namespace MeraGen.Tool.Tests.Export;

/// <summary>Runs compilers and emulators.</summary>
internal static class Programs
{
    /// <summary>It only keeps a failure from hanging.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static bool Exists(string program) =>
        !OperatingSystem.IsWindows()
        && (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

    /// <summary>Returns the exit code, and standard output followed by standard error.</summary>
    public static (int Code, string Text) Try(string folder, string line)
    {
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        ProcessStartInfo start = new(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{line} did not end.");
        }

        return (process.ExitCode, output.Result + error.Result);
    }

    public static string Run(string folder, string line)
    {
        (int code, string text) = Try(folder, line);
        Assert.True(code == 0, $"{line}\n{text[^Math.Min(text.Length, 3000)..]}");
        return text;
    }
}

/// <summary>
/// A test that is reported as skipped where one of its programs is missing. CI sets the variable, so that it fails.
/// </summary>
internal sealed class NeedsAttribute : FactAttribute
{
    public NeedsAttribute(params string[] programs)
    {
        string[] missing = [.. programs.Where(program => !Programs.Exists(program))];
        if (missing.Length > 0 && Environment.GetEnvironmentVariable("MERAGEN_SKIP_NOTHING") is null)
        {
            Skip = $"It needs {string.Join(" and ", missing)} on the PATH.";
        }
    }
}
