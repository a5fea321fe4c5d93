using System.ComponentModel;

namespace MeraGen.CompilerServices;

/// <summary>
/// For generated code only. The instruction set of a decoder's kernels, at one vector width and for one metric.
/// A lane holds a cost, a channel value or a bit (all ones or all zeros) of one sub-circuit of one frame or path.
/// </summary>
/// <typeparam name="T">The vector.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILanes<T>
    where T : struct
{
    /// <summary>The bytes of a slot: one value for each frame or path.</summary>
    long Slot { get; }

    /// <summary>The bytes of a vector, and between the entries of a table that these lanes write.</summary>
    long Stride { get; }

    /// <summary>The bytes between the entries of the children's table.</summary>
    long ChildStride { get; }

    /// <summary>The bytes of one value for each of <paramref name="count"/> sub-circuits.</summary>
    long Row(int count);

    /// <summary>The bytes from the even children's part of a table to the odd children's.</summary>
    long OddChildren(long row, int entries);

    /// <summary>Reads a vector.</summary>
    T Load(long address);

    /// <summary>Writes a vector.</summary>
    void Store(long address, T value);

    /// <summary>Writes one vector for the even children and, a row later, one for the odd children.</summary>
    void StorePair(long address, long row, T even, T odd);

    /// <summary>The cost of a 0 on the channel.</summary>
    T CostOfZero(T channel);

    /// <summary>The cost of a 1 on the channel.</summary>
    T CostOfOne(T channel);

    /// <summary>The cost that both of two independent events occur.</summary>
    T Both(T a, T b);

    /// <summary><see cref="Both"/> for two costs on the channel, whose sum needs no saturation.</summary>
    T BothOutputs(T a, T b);

    /// <summary>The cost that either of two exclusive events occurs.</summary>
    T Either(T a, T b);

    /// <summary>
    /// The bit that says whether <paramref name="a"/> is strictly more likely than <paramref name="b"/>.
    /// </summary>
    T Beats(T a, T b);

    /// <summary>
    /// The more likely value of a bit, or 0 on a tie. Unlike <see cref="Beats"/>, it notes when both costs are out of
    /// range.
    /// </summary>
    T Decide(long workspace, T zero, T one);

    /// <summary>The sum of two bits.</summary>
    T Parity(T a, T b);

    /// <summary>Chooses by a bit.</summary>
    T Pick(T bit, T ifOne, T ifZero);

    /// <summary>Under max-log, the LLR of the sum of two bits.</summary>
    T LlrOfParity(T a, T b);

    /// <summary>
    /// Under max-log, the LLR of a bit that is seen twice, the first time with <paramref name="flip"/> added.
    /// </summary>
    T LlrOfBoth(T flip, T a, T b);

    /// <summary>The bit that an LLR favours.</summary>
    T IsNegative(T llr);

    /// <summary>
    /// Whether the metric needs the tables of a level of <paramref name="count"/> sub-circuits brought back into range.
    /// </summary>
    bool Normalizes(int count);

    /// <summary>What <see cref="Normalize"/> needs, given the cost that any entry of the table occurs.</summary>
    T Norm(long workspace, T total);

    /// <summary>Brings an entry back into range.</summary>
    T Normalize(T entry, T norm);
}
