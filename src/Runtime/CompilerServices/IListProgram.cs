using System.ComponentModel;

namespace MeraGen.CompilerServices;

/// <summary>
/// For generated code only. Marks a program whose list calls <see cref="IPathList.Rebase"/> as 16-bit costs need it,
/// and whose batch workspace holds the paths of several frames. Any other list runs in floats, one frame at a time.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IListProgram : ICodeProgram;

/// <summary>
/// For generated code only. Marks a program that also has a list for <see cref="IPathList.IsPruned"/>.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IPrunedListProgram : IListProgram;

/// <summary>For generated code only. A program that also says where its pruned list forks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICriticalSetProgram : IPrunedListProgram
{
    /// <summary>One bit for each position, set where the pruned list forks.</summary>
    ReadOnlySpan<byte> CriticalBits { get; }
}
