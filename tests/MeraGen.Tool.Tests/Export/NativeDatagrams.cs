using System.Runtime.InteropServices;
using MeraGen.Tool.Export;

namespace MeraGen.Tool.Tests.Export;

/// <summary>An export's receiver, compiled and loaded into this process, for tests that take many frames.</summary>
internal sealed class NativeDatagrams : IDisposable
{
    private readonly nint library;
    private readonly Receiver receiver;
    private readonly byte[] workspace;
    private readonly byte[] payload;

    public NativeDatagrams(DatagramLimits limits, string folder)
    {
        CExport export = DatagramExport.Of(limits, "link");
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "link.h"), export.Header);
        File.WriteAllText(Path.Combine(folder, "link.c"), export.Source);
        Programs.Run(folder, "cc -O2 -shared -fPIC link.c -o link.so");
        library = NativeLibrary.Load(Path.Combine(folder, "link.so"));
        receiver = Marshal.GetDelegateForFunctionPointer<Receiver>(NativeLibrary.GetExport(library, "link_receive"));
        workspace = new byte[limits.WorkspaceBytes];
        payload = new byte[limits.MaxBytes];
    }

    [return: MarshalAs(UnmanagedType.U1)]
    private delegate bool Receiver(sbyte[] llrs, nint count, [Out] byte[] payload, out nint length, byte[] workspace);

    /// <summary>The payload, or null.</summary>
    public byte[]? Receive(sbyte[] llrs) =>
        receiver(llrs, llrs.Length, payload, out nint length, workspace) ? payload[..(int)length] : null;

    public void Dispose() => NativeLibrary.Free(library);
}
