using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.Versioning;
using MeraGen.Tests;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Tests;

public class OutputFileTests : ToolTest
{
    private const string Encode = "encode --n 64 --k 40";

    private static readonly byte[] Message = [.. "a message"u8];

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public async Task ANamedPipeStaysOneAndAFileKeepsItsMode()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        await File.WriteAllTextAsync(At("file"), "old");
        File.SetUnixFileMode(At("file"), Mode);
        Succeed($"{Encode} -o ~file --force", Message);
        Assert.Equal(Mode, File.GetUnixFileMode(At("file")));

        await Process.Start("mkfifo", [At("pipe")]).WaitForExitAsync();
        Refuse("design --n 64 -o ~pipe --force", "this is a pipe");
        using var reader = Process.Start("cp", [At("pipe"), At("copy")]);
        Succeed($"{Encode} -o ~pipe --force", Message);
        await reader.WaitForExitAsync();
        Assert.Equal(await File.ReadAllBytesAsync(At("file")), await File.ReadAllBytesAsync(At("copy")));
        Assert.Equal(0, new FileInfo(At("pipe")).Length);
    }

    /// <summary>The second link lies in a folder that is itself reached through a link, and climbs out of it.</summary>
    [UnixFact]
    public void RelativeLinksReachTheirTarget()
    {
        Directory.CreateDirectory(At("deep/inner"));
        Directory.CreateSymbolicLink(At("shortcut"), "deep/inner");
        File.CreateSymbolicLink(At("deep/inner/second"), "../target");
        File.CreateSymbolicLink(At("first"), "shortcut/second");
        string relative = Path.GetRelativePath(Environment.CurrentDirectory, At("first"));

        Succeed($"{Encode} -o {relative}", []);
        Refuse($"{Encode} -o {relative}", "the file exists", Message);
        Succeed($"{Encode} -o {relative} --force", Message);
        Assert.Equal(Succeed(Encode, Message).Piped, File.ReadAllBytes(At("deep/target")));
        Assert.Equal("shortcut/second", new FileInfo(At("first")).LinkTarget);

        File.CreateSymbolicLink(At("circle"), "circle");
        Refuse($"{Encode} -o ~circle --force", "go round in a circle", Message);
    }

    [UnixFact]
    public void ANameMayBeAsLongAsTheFileSystemAllows()
    {
        Succeed($"{Encode} -o ~{new string('a', 255)}", Message);
        Assert.Equal([At(new string('a', 255))], Directory.GetFiles(At("")));
        Refuse($"{Encode} -o ~{new string('a', 256)}", "longer than the file system allows", Message);
    }

    [UnixFact]
    public void ADeviceIsKnownByWhatItIs()
    {
        File.CreateSymbolicLink(At("sink"), "/dev/null");
        Assert.Equal(new("/dev/null", TargetKind.Device), OutputTarget.Of(At("sink")));
        Assert.Equal(TargetKind.Device, OutputTarget.Of("/dev/stdout").Kind);
        Assert.Equal(TargetKind.File, OutputTarget.Of("/dev/no such device").Kind);
        if (OperatingSystem.IsLinux())
        {
            using Socket socket = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            socket.Bind(new UnixDomainSocketEndPoint(At("socket")));
            Refuse("design --n 64 -o ~socket --force", "this is a device");
        }
    }

    [UnixFact]
    public async Task ADescriptorThatDoesNotBlockCarriesEverything()
    {
        using Socket listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        using Socket near = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(new UnixDomainSocketEndPoint(At("socket")));
        listener.Listen();
        await near.ConnectAsync(listener.LocalEndPoint!);
        using Socket far = await listener.AcceptAsync();
        near.Blocking = far.Blocking = false;
        using DescriptorStream output = new(new(near.Handle, ownsHandle: false), FileAccess.Write);
        using DescriptorStream input = new(new(far.Handle, ownsHandle: false), FileAccess.Read);

        byte[] sent = new byte[5_000_000];
        byte[] received = new byte[sent.Length];
        new Random(1).NextBytes(sent);
        await Task.WhenAll(Task.Run(() => output.Write(sent)), Task.Run(() => input.ReadExactly(received)));
        Assert.True(sent.AsSpan().SequenceEqual(received));
    }

    [Fact]
    public void ARenameWaitsWhileAnotherProgramHoldsTheFile()
    {
        IOException held = new("In use.", unchecked((int)0x80070020));
        List<TimeSpan> waits = [];
        OutputFile.RenameWithRetries(() => _ = waits.Count < 3 ? throw held : 0, waits.Add);
        Assert.Equal([10, 20, 40], waits.Select(wait => wait.TotalMilliseconds));

        waits.Clear();
        Assert.Throws<FileNotFoundException>(() =>
            OutputFile.RenameWithRetries(() => throw new FileNotFoundException(), waits.Add)
        );
        Assert.Empty(waits);
        Assert.Same(held, Assert.Throws<IOException>(() => OutputFile.RenameWithRetries(() => throw held, waits.Add)));
        Assert.InRange(waits.Sum(wait => wait.TotalSeconds), 4, 6);
    }
}
