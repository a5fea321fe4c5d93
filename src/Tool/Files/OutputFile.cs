using System.Text;

namespace MeraGen.Tool.Files;

/// <summary>A file that is written whole or not at all.</summary>
internal sealed class OutputFile
{
    private OutputFile(string path) => Path = path;

    public string Path { get; }

    /// <summary>
    /// Fails before any work is done if the file could not be written, or exists and may not be replaced.
    /// </summary>
    public static OutputFile Claim(string path, bool mayReplace, string remedy = "add --force to replace it")
    {
        string? problem =
            path.Length == 0 ? "the output needs a file name"
            : Directory.Exists(path) ? "this is a folder; name a file in it"
            : IsDevice(path) ? "this is a device; name a file"
            : IsPipe(path) ? "this is a pipe; name a file"
            : File.Exists(path) && !mayReplace ? $"the file exists; {remedy}"
            : !Directory.Exists(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path)))
                ? "its folder does not exist"
            : null;
        OutputFile file = problem is null ? new(path) : throw new UserError($"{path}: {problem}.");

        // Only a trial tells whether the folder takes a file.
        file.Write(_ => false);
        return file;
    }

    /// <summary>Makes the folder for outputs, or says why it cannot.</summary>
    public static void CreateFolder(string path)
    {
        UserError.ThrowIf(path.Length == 0, "--output needs the name of a folder.");
        UserError.ThrowIf(File.Exists(path), $"{path}: this is a file; name a folder.");
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UserError($"{path}: the folder cannot be made. {error.Message}");
        }
    }

    /// <summary>Opens a device or a named pipe, which waits for its reader. Returns null for anything else.</summary>
    public static Stream? OpenIfStream(string path, CancellationToken cancellation)
    {
        if (path.Length == 0 || !(IsDevice(path) || IsEmpty(path)))
        {
            return null;
        }

        FileStream stream = Task.Run(() => Open(path, FileAccess.Write), cancellation)
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
        if (IsDevice(path) || !stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return null;
    }

    public void Write(string text) =>
        Write(stream =>
        {
            stream.Write(Encoding.UTF8.GetBytes(text));
            return true;
        });

    /// <summary>Writes beside the file, and takes its place only if <paramref name="write"/> returns true.</summary>
    public void Write(Func<Stream, bool> write)
    {
        string target = (File.Exists(Path) ? File.ResolveLinkTarget(Path, returnFinalTarget: true)?.FullName : null)
            ?? System.IO.Path.GetFullPath(Path);
        string temporary = $"{target}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                if (!write(stream))
                {
                    return;
                }

                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException
                && error.Message.Contains(temporary, StringComparison.Ordinal)
            )
        {
            throw new UserError(
                $"{Path}: the file cannot be written. {error.Message.Replace(temporary, Path, StringComparison.Ordinal)}"
            );
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Replacing /dev/null or /dev/stdout with a file would break it for everyone.</summary>
    private static bool IsDevice(string path) =>
        System.IO.Path.GetFullPath(path) is var full
        && full.StartsWith("/dev/", StringComparison.Ordinal)
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>
    /// .NET does not tell a file's type, but a pipe is empty and cannot seek. Opening it both ways does not wait for a
    /// reader.
    /// </summary>
    private static bool IsPipe(string path)
    {
        using FileStream? stream = IsEmpty(path) ? Open(path, FileAccess.ReadWrite) : null;
        return stream is { CanSeek: false };
    }

    private static bool IsEmpty(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: 0 };

    private static FileStream Open(string path, FileAccess access) =>
        new(path, FileMode.Open, access, FileShare.ReadWrite, bufferSize: 0);
}
