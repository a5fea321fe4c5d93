using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// What a list keeps between its steps, at the end of the workspace's header. A slot holds the paths of one frame or of
/// several, side by side. The header starts with the cost of each path, and then each frame's margin, in the lane of
/// its first path. Costs of up to 64 bytes leave room for two more slots after those.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ListState
{
    public MoveHistory History;

    /// <summary>In a list of bytes, the address of what each level has taken off its tables.</summary>
    public long Sums;

    /// <summary>The paths of each frame.</summary>
    public byte Paths;

    /// <summary>How many of those differ so far. The others are copies.</summary>
    public byte Distinct;

    /// <summary>In a list of bytes, how many levels have <see cref="Sums"/>.</summary>
    public byte Levels;

    public bool TracksMargins;

    /// <summary>The header's last word belongs to the exact metric.</summary>
    [MethodImpl(Jit.Inline)]
    public static ListState* Of(long workspace) => (ListState*)(workspace - sizeof(ulong)) - 1;

    [MethodImpl(Jit.Inline)]
    public static long Costs(long workspace) => workspace - WorkspaceLayout.HeaderBytes;

    /// <summary>
    /// The least amount, at any fork so far, by which the best path beat the best one that was dropped.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static long Margins<TSlot>(long workspace)
        where TSlot : unmanaged => Costs(workspace) + sizeof(TSlot);
}
