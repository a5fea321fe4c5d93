using System.Buffers;
using System.Runtime.CompilerServices;

namespace MeraGen.Decoding;

/// <summary>The caller's workspace, checked, or one from a pool.</summary>
internal readonly ref struct BorrowedWorkspace
{
    private readonly byte[]? rented;

    [MethodImpl(Jit.Inline)]
    public BorrowedWorkspace(Span<byte> workspace, int needed, bool pooled)
    {
        Bytes = pooled ? rented = Pool.Rent(needed) : workspace;
        BufferChecks.RequireAtLeast(Bytes.Length, needed, nameof(workspace));
    }

    public Span<byte> Bytes { get; }

#if NET
    private static ArrayPool<byte> Pool => ArrayPool<byte>.Shared;
#else
    // The shared pool of .NET Framework keeps nothing above 1 MB.
    private static ArrayPool<byte> Pool => LargePool.Value;
#endif

    [MethodImpl(Jit.Inline)]
    public void Dispose()
    {
        if (rented is not null)
        {
            Pool.Return(rented);
        }
    }

#if !NET
    private static class LargePool
    {
        public static readonly ArrayPool<byte> Value = ArrayPool<byte>.Create(1 << 30, Environment.ProcessorCount);
    }
#endif
}
