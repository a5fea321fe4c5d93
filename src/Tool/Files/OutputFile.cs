using System.Text;

namespace MeraGen.Tool.Files;

/// <summary>A file that is written whole or not at all.</summary>
internal sealed class OutputFile
{
    /// <summary>With waits that double from 10 ms, a scanner has about five seconds to let go.</summary>
    private const int MostRenames = 10;

    private readonly string target;

    private OutputFile(string path, string target) => (Path, this.target) = (path, target);

    /// <summary>The path as the user gave it.</summary>
    public string Path { get; }

    /// <summary>
    /// Fails before any work is done if the file could not be written, or exists and may not be replaced.
    /// </summary>
    public static OutputFile Claim(string path, bool mayReplace, string remedy = "add --force to replace it")
    {
        UserError.ThrowIf(path.Length == 0, "--output needs a file name.");
        OutputTarget target = OutputTarget.Of(path);
        string? problem = target.Kind switch
        {
            TargetKind.Folder => "this is a folder; name a file in it",
            TargetKind.Device => "this is a device; name a file",
            TargetKind.Pipe => "this is a pipe; name a file",
            _ when File.Exists(target.FullPath) && !mayReplace => $"the file exists; {remedy}",
            _ when !Directory.Exists(System.IO.Path.GetDirectoryName(target.FullPath)) => "its folder does not exist",
            _ when IsNameTooLong(target.FullPath) =>
                "the file cannot be written, since its name is longer than the file system allows",
            _ => null,
        };
        UserError.ThrowIf(problem is not null, $"{path}: {problem}.");

        // Only a trial tells whether the folder takes a file.
        OutputFile file = new(path, target.FullPath);
        file.Write(_ => false);
        return file;
    }

    /// <summary>Makes a folder, and claims the files of those names in it.</summary>
    public static OutputFile[] ClaimIn(string folder, IEnumerable<string> names, bool mayReplace)
    {
        CreateFolder(folder);
        return [.. names.Select(name => Claim(System.IO.Path.Combine(folder, name), mayReplace))];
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
        catch (Exception error) when (IsOfFileSystem(error))
        {
            throw new UserError($"{path}: the folder cannot be made. {error.Message}");
        }
    }

    /// <summary>Opens a device or a named pipe, which waits for its reader. Returns null for anything else.</summary>
    public static Stream? OpenIfStream(string path, CancellationToken cancellation)
    {
        if (path.Length == 0 || OutputTarget.Of(path).Kind is not (TargetKind.Device or TargetKind.Pipe))
        {
            return null;
        }

        Task<FileStream> opening = Task.Run(
            () => new FileStream(Devices.Open(path, FileAccess.Write), FileAccess.Write, bufferSize: 0),
            cancellation
        );
        FileStream stream = opening.WaitAsync(cancellation).GetAwaiter().GetResult();

        // /dev/stdout may stand for a file that already holds something.
        if (stream.CanSeek && stream.Length > 0)
        {
            stream.Position = stream.Length;
        }

        return stream;
    }

    /// <summary>
    /// Windows refuses to rename a file that is open, and virus scanners and indexers open each new one for a moment.
    /// </summary>
    public static void RenameWithRetries(Action rename, Action<TimeSpan> wait)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                rename();
                return;
            }
            catch (Exception error) when (attempt < MostRenames && IsHeldByAnother(error))
            {
                wait(TimeSpan.FromMilliseconds(5 << attempt));
            }
        }
    }

    /// <summary>Writes files that belong together. None takes its place until all are on the disk.</summary>
    public static void WriteTogether(IReadOnlyList<OutputFile> files, Action<IReadOnlyList<Stream>> write)
    {
        List<FileStream> streams = [];
        OpenNext();

        bool OpenNext()
        {
            if (streams.Count == files.Count)
            {
                write(streams);
                streams.ForEach(stream => stream.Flush(flushToDisk: true));
                return true;
            }

            files[streams.Count]
                .Write(stream =>
                {
                    streams.Add((FileStream)stream);
                    return OpenNext();
                });
            return true;
        }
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
        // Its name does not hold the target's, which may already be as long as a name can be.
        string temporary = System.IO.Path.Combine(
            System.IO.Path.GetDirectoryName(target)!,
            $".meragen-{Guid.NewGuid():N}.tmp"
        );
        try
        {
            if (WriteTemporary(temporary, write))
            {
                RenameWithRetries(() => File.Move(temporary, target, overwrite: true), Thread.Sleep);
            }
        }
        catch (Exception error)
            when (IsOfFileSystem(error) && error.Message.Contains(temporary, StringComparison.Ordinal))
        {
            string cause = error.Message.Replace(temporary, Path, StringComparison.Ordinal);
            throw new UserError($"{Path}: the file cannot be written. {cause}");
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static bool IsOfFileSystem(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>The HRESULTs of ERROR_ACCESS_DENIED, ERROR_SHARING_VIOLATION and ERROR_LOCK_VIOLATION.</summary>
    private static bool IsHeldByAnother(Exception error) =>
        (uint)error.HResult is 0x80070020 or 0x80070021
        || (OperatingSystem.IsWindows() && (uint)error.HResult == 0x80070005);

    private static bool IsNameTooLong(string fullPath)
    {
        try
        {
            File.GetAttributes(fullPath);
            return false;
        }
        catch (Exception error) when (IsOfFileSystem(error))
        {
            return error is PathTooLongException;
        }
    }

    private bool WriteTemporary(string temporary, Func<Stream, bool> write)
    {
        using FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.Write);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        bool isKept = write(stream);
        stream.Flush(flushToDisk: isKept);
        return isKept;
    }
}
