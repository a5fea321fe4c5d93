using System.ComponentModel;

namespace MeraGen.CompilerServices;

/// <summary>
/// For generated code only. The steps of a list decoder that move data between lanes, each of which holds a path.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPathList
{
    /// <summary>
    /// Whether tables are bytes, and the list forks only in the critical set. Elsewhere, each path takes its best run
    /// of bits.
    /// </summary>
    bool IsPruned { get; }

    /// <summary>
    /// Extends each path by a 0 and by a 1, keeps the cheapest half, and writes the bits that they took.
    /// </summary>
    void Fork(long workspace, int costsOfZero, int costsOfOne, int bits);

    /// <summary>Sets the final cost of each path, for a code that ends in frozen positions.</summary>
    void Settle(long workspace, int costs);

    /// <summary>Moves a buffer that was written some forks ago to the lanes that its paths are in now.</summary>
    void Follow(long workspace, int buffer, int count, int entries, int forksAgo);

    /// <summary>
    /// Brings the tables of a level back into range, without changing how the paths compare at a fork.
    /// </summary>
    void Rebase(long workspace, int table, int count, int entries);
}
