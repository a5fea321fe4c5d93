using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace MeraGen.Tool.Files;

/// <summary>Opens what may be a serial port or a named pipe as well as a file.</summary>
internal static partial class Devices
{
    /// <summary>
    /// Whether a full path on Windows is that of a device, such as NUL or COM1, or of a named pipe. Only its spelling
    /// can tell, since .NET opens a pipe to ask about it.
    /// </summary>
    public static bool IsWindowsDevice(string fullPath) => WindowsDevice().IsMatch(fullPath);

    public static SafeFileHandle Open(string path, FileAccess access)
    {
        if (OperatingSystem.IsWindows())
        {
            // A serial port cannot be shared.
            bool isDevice = IsWindowsDevice(Path.GetFullPath(path));
            return File.OpenHandle(path, FileMode.Open, access, isDevice ? FileShare.None : FileShare.ReadWrite);
        }

        // Where that fails, .NET says why in its own way.
        SafeFileHandle? handle = Directory.Exists(path) ? null : Posix.OpenWithoutControl(path, access);
        return handle ?? File.OpenHandle(path, FileMode.Open, access, FileShare.ReadWrite);
    }

    [GeneratedRegex(@"\A\\\\(\.\\(?![a-z]:\\)|[^\\]+\\pipe\\|\?\\com\d+\z)", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
