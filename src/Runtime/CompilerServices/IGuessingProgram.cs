using System.ComponentModel;

namespace MeraGen.CompilerServices;

/// <summary>
/// For generated code only. A program whose <see cref="ICodeProgram.DecodeList"/> also takes a
/// <see cref="OnePath{TGuesses}"/>. It is then SC that decides some frozen inputs as well, and leaves its result as
/// <see cref="ICodeProgram.Decode"/> does.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IGuessingProgram : ICodeProgram
{
    /// <summary>The spread of a frame's magnitudes below which <see cref="ManyGuesses"/> pay, in 256ths.</summary>
    int SpreadForManyGuesses { get; }

    /// <summary>The same for <see cref="FewGuesses"/>, or 0 if the program has no such decoder.</summary>
    int SpreadForFewGuesses { get; }
}

/// <summary>For generated code only. Names the decoder for frames that are somewhat better than the code needs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum FewGuesses;

/// <summary>For generated code only. Names the decoder for frames that are much better than the code needs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ManyGuesses;

/// <summary>Names the usual SC decoder.</summary>
internal enum NoGuesses;

/// <summary>For generated code only. Stands in for the list of a decoder that has none, and so never calls it.</summary>
/// <typeparam name="TGuesses">The decoder.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct OnePath<TGuesses> : IPathList
    where TGuesses : struct
{
    bool IPathList.IsPruned => false;

    void IPathList.Rebase(long workspace, int table, int count, int entries) => throw new NotSupportedException();

    void IPathList.Fork(long workspace, int costsOfZero, int costsOfOne, int bits) => throw new NotSupportedException();

    void IPathList.Settle(long workspace, int costs) => throw new NotSupportedException();

    void IPathList.Follow(long workspace, int buffer, int count, int entries, int forksAgo) =>
        throw new NotSupportedException();
}
