using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// What a list keeps between its steps, at the end of the workspace's header. A slot holds the paths of one frame or of
/// several, side by side. In a short list the header starts with the cost of each path, and costs of up to 64 bytes
/// leave room for three more slots after that. A long list's are too large, so it notes there where they lie.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ListState
{
    public MoveHistory History;

    /// <summary>The end of the slots. A pruned list has there what each level has taken off its tables.</summary>
    public long Sums;

    /// <summary>Null if the paths that are dropped do not matter.</summary>
    public DroppedPaths* Dropped;

    /// <summary>The paths of each frame.</summary>
    public ushort Paths;

    /// <summary>How many of those differ so far. The others are copies.</summary>
    public ushort Distinct;

    /// <summary>In a pruned list, how many levels have <see cref="Sums"/>.</summary>
    public byte Levels;

    /// <summary>Counts a fork, and says whether it drops paths that must be noted.</summary>
    [MethodImpl(Jit.Inline)]
    public bool StartFork()
    {
        History.NoteFork();
        if (Dropped != null)
        {
            Dropped->Forks.Next();
        }

        return Dropped != null && Distinct == Paths;
    }

    /// <summary>The header's last word belongs to the exact metric.</summary>
    [MethodImpl(Jit.Inline)]
    public static ListState* Of(long workspace) => (ListState*)(workspace - sizeof(ulong)) - 1;

    [MethodImpl(Jit.Inline)]
    public static long Costs(long workspace) => workspace - WorkspaceLayout.HeaderBytes;

    /// <summary>In a pruned list, the cost of the extension that each lane dropped at the latest fork.</summary>
    [MethodImpl(Jit.Inline)]
    public static long DroppedCosts<TSlot>(long workspace)
        where TSlot : unmanaged => Costs(workspace) + sizeof(TSlot);
}
