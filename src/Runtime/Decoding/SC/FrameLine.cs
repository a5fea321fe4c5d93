using System.Runtime.CompilerServices;

namespace MeraGen.Decoding.SC;

/// <summary>The frames that wait for a pass of SC, which gives each a lane.</summary>
internal unsafe struct FrameLine
{
    public int Count;
    public fixed int Frames[WorkspaceLayout.WidestVector];

    /// <summary>For bytes that are scaled.</summary>
    public fixed int Factors[WorkspaceLayout.WidestVector];

    [MethodImpl(Jit.Inline)]
    public void Add(int frame, int factor)
    {
        Frames[Count] = frame;
        Factors[Count++] = factor;
    }
}
