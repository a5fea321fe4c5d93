using System.Text.RegularExpressions;

namespace MeraGen.Tool.Files;

internal enum TargetKind
{
    /// <summary>A plain file, or nothing yet.</summary>
    File,
    Folder,
    Pipe,

    /// <summary>A device, a socket, or an open descriptor such as /dev/stdout. A rename must not replace it.</summary>
    Device,
}

/// <summary>What an output's path leads to, through any symbolic links.</summary>
internal sealed partial record OutputTarget(string FullPath, TargetKind Kind)
{
    private const int MostLinks = 40;

    // The values of S_IFIFO and S_IFREG.
    private const int PipeType = 0x1000;
    private const int FileType = 0x8000;

    public static OutputTarget Of(string path)
    {
        string current = path;
        for (int links = 0; links <= MostLinks; links++)
        {
            current = InRealFolder(current);
            if (OperatingSystem.IsWindows() ? Devices.IsWindowsDevice(current) : Descriptor().IsMatch(current))
            {
                return new(current, TargetKind.Device);
            }

            if (!File.Exists(current) || new FileInfo(current).LinkTarget is not { } target)
            {
                return new(current, KindOf(current));
            }

            current = Path.Combine(Path.GetDirectoryName(current)!, target);
        }

        throw new UserError($"{path}: the symbolic links go round in a circle.");
    }

    /// <summary>
    /// A relative link counts from the folder that it really lies in, which <c>..</c> in the text cannot tell.
    /// </summary>
    private static string InRealFolder(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        string? real = OperatingSystem.IsWindows() ? null : Posix.RealPath(folder);
        return Path.GetFullPath(real is null ? path : Path.Combine(real, Path.GetFileName(path)));
    }

    private static TargetKind KindOf(string fullPath)
    {
        if (Directory.Exists(fullPath))
        {
            return TargetKind.Folder;
        }

        if (OperatingSystem.IsWindows() || !File.Exists(fullPath))
        {
            return TargetKind.File;
        }

        return Posix.TypeOf(fullPath) switch
        {
            FileType => TargetKind.File,
            PipeType => TargetKind.Pipe,
            null => GuessKind(fullPath),
            _ => TargetKind.Device,
        };
    }

    /// <summary>Where the type cannot be asked for. Opening a pipe both ways does not wait for a reader.</summary>
    private static TargetKind GuessKind(string fullPath)
    {
        if (new FileInfo(fullPath).Length > 0)
        {
            return TargetKind.File;
        }

        if (fullPath.StartsWith("/dev/", StringComparison.Ordinal))
        {
            return TargetKind.Device;
        }

        using FileStream stream = new(fullPath, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        return stream.CanSeek ? TargetKind.File : TargetKind.Pipe;
    }

    [GeneratedRegex(@"^/(dev|proc/\d+(/task/\d+)?)/fd/\d+$")]
    private static partial Regex Descriptor();
}
