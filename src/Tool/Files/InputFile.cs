namespace MeraGen.Tool.Files;

/// <summary>Opens the files, pipes and devices that the user names as input.</summary>
internal static class InputFile
{
    /// <summary>Reads a file or pipe in the encoding that its byte-order mark gives, or else UTF-8.</summary>
    public static string ReadText(string path, int mostCharacters)
    {
        using StreamReader reader = new(Open(path));
        char[] buffer = new char[1 << 16];
        System.Text.StringBuilder text = new();
        for (int count; (count = reader.Read(buffer)) > 0; )
        {
            if (text.Append(buffer, 0, count).Length > mostCharacters)
            {
                throw new UserError($"{path}: the file is larger than the limit of {mostCharacters >> 20} MiB.");
            }
        }

        return text.ToString();
    }

    /// <summary>
    /// It asks about the path only once opening has failed. On Windows, asking denies that a serial port exists, and
    /// uses up an instance of a named pipe.
    /// </summary>
    public static Stream Open(string path)
    {
        try
        {
            return DescriptorStream.ForReading(Devices.Open(path, FileAccess.Read));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new UserError($"{path}: there is no such file.");
        }
        catch (UnauthorizedAccessException) when (Directory.Exists(path))
        {
            throw new UserError($"{path}: this is a folder, not a file.");
        }
    }
}
