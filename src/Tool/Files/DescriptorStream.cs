using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MeraGen.Tool.Files;

/// <summary>
/// The raw bytes of a Unix file descriptor. The console's streams edit a terminal's input by lines, and ignore a pipe
/// whose reader has gone. A file stream fails on a descriptor that does not block, and keeps a position of its own.
/// </summary>
internal sealed unsafe class DescriptorStream(SafeFileHandle handle, FileAccess access) : OneWayStream(access)
{
    private readonly int descriptor = (int)handle.DangerousGetHandle();

    /// <summary>A terminal that has hung up no longer says that it is one.</summary>
    private readonly bool isTerminal = Posix.IsTerminal((int)handle.DangerousGetHandle());

    /// <summary>Opens standard input: as a file if it is one, so that it can be read twice.</summary>
    public static Stream OpenStandardInput() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardInput() : ForReading(new(0, ownsHandle: false));

    public static Stream OpenStandardOutput() =>
        OperatingSystem.IsWindows()
            ? Console.OpenStandardOutput()
            : new DescriptorStream(new(1, ownsHandle: false), FileAccess.Write);

    public static Stream ForReading(SafeFileHandle handle)
    {
        FileStream file = new(handle, FileAccess.Read, bufferSize: 0);
        bool isFile = OperatingSystem.IsWindows() || (file.CanSeek && file.Length > 0);
        return isFile ? file : new DescriptorStream(handle, FileAccess.Read);
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        fixed (byte* bytes = buffer.AsSpan(offset, count))
        {
            while (true)
            {
                // A serial port that is set to VMIN = 0 reads as ended whenever it has no byte, so this waits first.
                Posix.WaitUntilReady(descriptor, FileAccess.Read);
                nint read = Posix.Read(descriptor, bytes, count);
                if (read >= 0)
                {
                    return (int)read;
                }

                // That is how a port says that the other side has hung up, which ends the signal.
                if (isTerminal && Marshal.GetLastPInvokeError() == Posix.InputOutputError)
                {
                    return 0;
                }

                ThrowUnlessPassing();
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        fixed (byte* bytes = buffer.AsSpan(offset, count))
        {
            for (nint done = 0; done < count; )
            {
                nint written = Posix.Write(descriptor, bytes + done, count - done);
                if (written >= 0)
                {
                    done += written;
                    continue;
                }

                ThrowUnlessPassing();
                Posix.WaitUntilReady(descriptor, FileAccess.Write);
            }
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            handle.Dispose();
        }

        base.Dispose(disposing);
    }

    private static void ThrowUnlessPassing()
    {
        int error = Marshal.GetLastPInvokeError();
        if (error != Posix.Interrupted && error != Posix.WouldBlock)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error) + ".");
        }
    }
}
