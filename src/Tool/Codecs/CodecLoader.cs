using System.Reflection;
using System.Runtime.Loader;

namespace MeraGen.Tool.Codecs;

/// <summary>
/// Loads what <see cref="CodecCompiler"/> emits. It is apart from that, so that a cached codec loads no part of the
/// compiler.
/// </summary>
internal static class CodecLoader
{
    public static string TypeName(int index) => $"Code{index}";

    public static ICodec[] Load(byte[] image, int count)
    {
        using MemoryStream stream = new(image);
        Assembly assembly = AssemblyLoadContext.GetLoadContext(typeof(ICodec).Assembly)!.LoadFromStream(stream);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => (ICodec)assembly.GetType(TypeName(index))!.GetProperty("Codec")!.GetValue(null)!),
        ];
    }
}
