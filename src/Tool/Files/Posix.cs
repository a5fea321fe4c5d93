using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MeraGen.Tool.Files;

/// <summary>The calls of the C library that .NET does not offer. None may be made on Windows.</summary>
internal static unsafe partial class Posix
{
    public const int Interrupted = 4;
    public const int InputOutputError = 5;

    private const int CurrentFolder = -100;
    private const uint StatxType = 1;
    private const int TypeBits = 0xF000;

    /// <summary>EAGAIN.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, byte* buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, byte* buffer, nint count);

    /// <summary>O_NOCTTY.</summary>
    private static int NoControl =>
        OperatingSystem.IsLinux() ? 0x100
        : OperatingSystem.IsFreeBSD() ? 0x8000
        : 0x20000;

    /// <summary>
    /// Opens a path to read or to write, or returns null. A session leader, such as a service, would otherwise take a
    /// serial port for its terminal, and get that port's signals.
    /// </summary>
    public static SafeFileHandle? OpenWithoutControl(string path, FileAccess access)
    {
        int descriptor = Open(path, NoControl | (access == FileAccess.Write ? 1 : 0));
        return descriptor < 0 ? null : new(descriptor, ownsHandle: true);
    }

    public static bool IsTerminal(int descriptor) => IsATty(descriptor) == 1;

    /// <summary>
    /// Waits until a descriptor is ready or has failed, which the next read or write then tells. On macOS, poll would
    /// never report that a named pipe's last writer has gone, and select does.
    /// </summary>
    public static void WaitUntilReady(int descriptor, FileAccess access)
    {
        const int LeastBytes = 128;
        int length = Math.Max(LeastBytes, descriptor / 64 * 8 + 8);
        byte* set = stackalloc byte[length];
        bool reads = access == FileAccess.Read;
        do
        {
            new Span<byte>(set, length).Clear();
            set[descriptor / 8] = (byte)(1 << descriptor % 8);
        } while (
            Select(descriptor + 1, reads ? set : null, reads ? null : set, null, null) < 0
            && Marshal.GetLastPInvokeError() == Interrupted
        );
    }

    /// <summary>The path with every link and <c>..</c> resolved, or null if it leads nowhere.</summary>
    public static string? RealPath(string path)
    {
        nint resolved = RealPath(path, 0);
        string? text = Marshal.PtrToStringUTF8(resolved);
        NativeMemory.Free((void*)resolved);
        return text;
    }

    /// <summary>
    /// The type bits of the mode of what a path leads to, or null if there is nothing, or no statx to ask. Unlike that
    /// of stat, its result has one layout on every processor.
    /// </summary>
    public static int? TypeOf(string path)
    {
        const int ResultBytes = 256;
        const int ModeOffset = 28;
        byte* result = stackalloc byte[ResultBytes];
        try
        {
            bool isFound = OperatingSystem.IsLinux() && Statx(CurrentFolder, path, 0, StatxType, result) == 0;
            return isFound ? *(ushort*)(result + ModeOffset) & TypeBits : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsATty(int descriptor);

    [LibraryImport("libc", EntryPoint = "select", SetLastError = true)]
    private static partial int Select(int count, byte* reading, byte* writing, byte* failing, void* timeout);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, nint buffer);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, byte* result);
}
