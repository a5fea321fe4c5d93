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

    public static Stream Open(string path)
    {
        UserError.ThrowIf(Directory.Exists(path), $"{path}: this is a folder, not a file.");
        UserError.ThrowIf(!File.Exists(path), $"{path}: there is no such file.");
        return DescriptorStream.ForReading(File.OpenHandle(path, share: FileShare.ReadWrite));
    }
}
