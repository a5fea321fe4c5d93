using System.Runtime.InteropServices;

namespace MeraGen.Tool.Files;

/// <summary>The calls of the C library that .NET does not offer. None may be made on Windows.</summary>
internal static unsafe partial class Posix
{
    public const int Interrupted = 4;
    public const short Readable = 1;
    public const short Writable = 4;

    private const int CurrentFolder = -100;
    private const uint StatxType = 1;
    private const int TypeBits = 0xF000;

    /// <summary>EAGAIN.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, byte* buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, byte* buffer, nint count);

    /// <summary>Waits until a descriptor is ready or has failed, which the next read or write then tells.</summary>
    public static void WaitUntil(int descriptor, short events)
    {
        PollRequest request = new() { Descriptor = descriptor, Events = events };
        while (Poll(&request, 1, timeout: -1) < 0 && Marshal.GetLastPInvokeError() == Interrupted) { }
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

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(PollRequest* requests, nuint count, int timeout);

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint RealPath(string path, nint buffer);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, byte* result);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short ReturnedEvents;
    }
}
