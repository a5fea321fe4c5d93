#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MeraGen.Lanes;

/// <summary>
/// Reads and writes the first 1, 2, 4, 8 or 16 of so many bytes, and no others, since a load that is wider than a
/// recent store stalls.
/// </summary>
internal static unsafe class PartialVector
{
    [MethodImpl(Jit.Inline)]
    public static Vector128<byte> Load(byte* address, int bytes) =>
        bytes == 1 ? Vector128.CreateScalarUnsafe((uint)*address).AsByte()
        : bytes == 2 ? Vector128.CreateScalarUnsafe((uint)*(ushort*)address).AsByte()
        : bytes == 4 ? Vector128.CreateScalarUnsafe(*(uint*)address).AsByte()
        : bytes == 8 ? Vector128.CreateScalarUnsafe(*(ulong*)address).AsByte()
        : Vector128.Load(address);

    [MethodImpl(Jit.Inline)]
    public static void Store(byte* address, int bytes, Vector128<byte> value)
    {
        if (bytes == 1)
        {
            *address = value.ToScalar();
        }
        else if (bytes == 2)
        {
            *(ushort*)address = (ushort)value.AsUInt32().ToScalar();
        }
        else if (bytes == 4)
        {
            *(float*)address = value.AsSingle().ToScalar();
        }
        else if (bytes == 8)
        {
            *(double*)address = value.AsDouble().ToScalar();
        }
        else
        {
            value.Store(address);
        }
    }
}
#endif
