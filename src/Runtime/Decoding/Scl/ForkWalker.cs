using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.Scl;

/// <summary>
/// Follows a list through the positions, since the program does not say where it forks.
/// </summary>
/// <param name="frozen">A bit for each position.</param>
/// <param name="critical">A bit for each position at which a pruned list forks, or null for a full list.</param>
/// <param name="checks">The frozen and CRC bits.</param>
internal unsafe struct ForkWalker(byte* frozen, byte* critical, int checks)
{
    private int position;

    /// <summary>
    /// The frozen bits after the latest fork, and all bits of the CRC, which is checked only at the end.
    /// </summary>
    public int ChecksAhead { get; private set; } = checks;

    [MethodImpl(Jit.Inline)]
    public void Next()
    {
        int isFork;
        do
        {
            int isFrozen = frozen[position >> 3] >> (position & 7) & 1;
            isFork = critical == null ? isFrozen ^ 1 : critical[position >> 3] >> (position & 7) & 1;
            ChecksAhead -= isFrozen;
            position++;
        } while (isFork == 0);
    }
}
