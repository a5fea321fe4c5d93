namespace MeraGen.Tool.Files;

internal static class TextFile
{
    /// <summary>Reads a file or pipe in the encoding that its byte-order mark gives, or else UTF-8.</summary>
    public static string Read(string path, int mostCharacters)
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

    public static FileStream Open(string path) =>
        File.Exists(path)
            ? File.OpenRead(path)
            : throw new UserError(
                $"{path}: {(Directory.Exists(path) ? "this is a folder, not a file" : "there is no such file")}."
            );
}
