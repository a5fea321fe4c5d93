extern alias generator;

using System.Security.Cryptography;
using System.Text;

namespace MeraGen.Tool.Codecs;

/// <summary>
/// Keeps compiled codecs between runs. An entry is a hash of its key and image, and then the image. It appears whole,
/// by a rename, so processes need no lock. Any trouble with the folder only costs the time to compile.
/// </summary>
internal sealed class CodecCache(string? folder, long mostBytes = 64 << 20)
{
    private const string Extension = ".codec";

    /// <summary>Another process may still be writing a younger temporary file.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromHours(1);

    public static CodecCache None { get; } = new(null);

    private static string CachesUnderHome => OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache";

    /// <summary>The folder that MERAGEN_CACHE names, or one in the user's cache folder.</summary>
    public static CodecCache OfUser(Func<string, string?> variable)
    {
        string? underHome = Folder("HOME") is { } home ? Path.Combine(home, CachesUnderHome) : null;
        string? caches = OperatingSystem.IsWindows() ? Folder("LOCALAPPDATA") : Folder("XDG_CACHE_HOME") ?? underHome;
        return variable("MERAGEN_CACHE") switch
        {
            "off" => None,
            { Length: > 0 } chosen => new(chosen),
            _ => new(caches is null ? null : Path.Combine(caches, "meragen")),
        };

        string? Folder(string name) => variable(name) is { } path && Path.IsPathFullyQualified(path) ? path : null;
    }

    /// <summary>It is made from the options, so that a hit also spares the construction of the frozen set.</summary>
    public static byte[] KeyOf(CodeOptions options)
    {
        Type[] builds =
        [
            typeof(CodecCache),
            typeof(ICodec),
            typeof(generator::MeraGen.Generator.MeraCodeGenerator),
            typeof(object),
        ];
        object?[] parts =
        [
            .. builds.Select(type => (object)type.Module.ModuleVersionId),
            options.N,
            options.K,
            options.Family,
            options.Boundary,
            options.Metric,
            options.Crc,
            options.ListSize,
            options.Systematic,
            options.Construction,
            options.DesignProbability,
            options.Frozen is null ? null : $"[{string.Join(',', options.Frozen)}]",
        ];
        return SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', parts)));
    }

    public ICodec Get(CodeOptions options, CancellationToken cancellation)
    {
        if (folder is null)
        {
            return CodecCompiler.Compile(new CodeDefinition(options, cancellation), cancellation);
        }

        byte[] key = KeyOf(options);
        string path = Path.Combine(folder, Convert.ToHexStringLower(key) + Extension);
        byte[]? image = null;
        Attempt(() => image = Read(path, key));
        if (image is null)
        {
            image = CodecCompiler.Emit([new CodeDefinition(options, cancellation)], cancellation);
            Attempt(() => Write(path, [.. Seal(key, image), .. image]));
            Attempt(() => Trim(new(folder)));
        }

        return CodecLoader.Load(image, 1)[0];
    }

    private static byte[] Seal(byte[] key, byte[] image) => SHA256.HashData([.. key, .. image]);

    private static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The codec is compiled instead, or not kept.
        }
    }

    private static void Write(string path, byte[] entry)
    {
        string parent = Path.GetDirectoryName(path)!;
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";

        // Entries are run, so nobody else may write them.
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(parent)
            : Directory.CreateDirectory(
                parent,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        try
        {
            File.WriteAllBytes(temporary, entry);
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private byte[]? Read(string path, byte[] key)
    {
        FileInfo file = new(path);
        if (!file.Exists || file.Length <= SHA256.HashSizeInBytes || file.Length > mostBytes)
        {
            return null;
        }

        byte[] entry = File.ReadAllBytes(path);
        byte[] image = [.. entry.Skip(SHA256.HashSizeInBytes)];
        Attempt(() => file.LastWriteTimeUtc = DateTime.UtcNow);
        return entry.AsSpan().StartsWith(Seal(key, image)) ? image : null;
    }

    /// <summary>
    /// Drops the entries that were used longest ago, and touches no file that is not the cache's own.
    /// </summary>
    private void Trim(DirectoryInfo entries)
    {
        long total = 0;
        IEnumerable<FileInfo> surplus = entries
            .GetFiles("*" + Extension)
            .OrderByDescending(file => file.LastWriteTimeUtc)
            .Where(file => (total += file.Length) > mostBytes);
        IEnumerable<FileInfo> leftovers = entries
            .GetFiles($"*{Extension}.*.tmp")
            .Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > Abandoned);
        foreach (FileInfo file in surplus.Concat(leftovers))
        {
            Attempt(file.Delete);
        }
    }
}
