using System.Diagnostics;

namespace MeraGen.Tool.Tests;

public class MessageCommandTests : ToolTest
{
    private const string Code = "--n 64 --k 40";

    private static readonly byte[] A = [.. "first message"u8],
        B = [.. "and a second"u8];

    [Fact]
    public void SeveralMessagesNeedAll()
    {
        byte[] a = Succeed($"encode {Code}", A).Piped,
            b = Succeed($"encode {Code}", B).Piped;
        Refuse($"decode {Code} -o ~out", "more than one message; add --all", [.. a, .. b]);
        Assert.False(File.Exists(At("out")));
        Assert.Equal(A, Succeed($"decode {Code}", [.. a, .. a]).Piped);

        var all = Succeed($"decode {Code} --all", [.. a, .. a, .. b]);
        Assert.Equal([.. A, .. B], all.Piped);
        Assert.Contains("message 2, 12 bytes", all.Error);
    }

    [Fact]
    public void TheAdviceIsFlagsThatWork()
    {
        byte[] signal = [1, 2, 3, .. Succeed($"encode {Code} --format int8 --format-version 2 --repair 100%", A).Piped];
        Refuse(
            $"decode {Code} --msb-first --format-version 2",
            @"with --format int8 and no --msb-first and --search\.",
            signal
        );
        Assert.Equal(A, Succeed($"decode {Code} --format int8 --format-version 2 --search", signal).Piped);
    }

    [Fact]
    public async Task ANamedPipeStaysOneAndAFileKeepsItsMode()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        await File.WriteAllTextAsync(At("file"), "old");
        File.SetUnixFileMode(At("file"), Mode);
        Succeed($"encode {Code} -o ~file --force", A);
        Assert.Equal(Mode, File.GetUnixFileMode(At("file")));

        await Process.Start("mkfifo", [At("pipe")]).WaitForExitAsync();
        Refuse("design --n 64 -o ~pipe --force", "this is a pipe");
        using var reader = Process.Start("cp", [At("pipe"), At("copy")]);
        Succeed($"encode {Code} -o ~pipe --force", A);
        await reader.WaitForExitAsync();
        Assert.Equal(await File.ReadAllBytesAsync(At("file")), await File.ReadAllBytesAsync(At("copy")));
        Assert.Equal(0, new FileInfo(At("pipe")).Length);
    }
}
