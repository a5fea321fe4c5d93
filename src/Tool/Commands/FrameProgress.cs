using System.Diagnostics;

namespace MeraGen.Tool.Commands;

/// <summary>Keeps a count of frames up to date on a terminal, unless the frames go there themselves, and clears it at the end.</summary>
internal sealed class FrameProgress(Terminal terminal, long? total, bool usesStandardOutput) : IDisposable
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(100);

    private readonly bool isShown = terminal.ErrorIsInteractive && !(usesStandardOutput && terminal.IsInteractive);
    private readonly Stopwatch clock = new();
    private int shownLength;

    public void Show(long frames)
    {
        if (isShown && (!clock.IsRunning || clock.Elapsed >= RefreshInterval))
        {
            string line = total is { } all ? $"{frames} of {all} frames, {100 * frames / all}%" : $"{frames} frames";
            terminal.Error.Write("\r" + line);
            shownLength = line.Length;
            clock.Restart();
        }
    }

    public void Dispose() => terminal.Error.Write(shownLength > 0 ? $"\r{new string(' ', shownLength)}\r" : "");
}
