#if DEBUG
using MeraGen.Decoding;
using MeraGen.Decoding.Llrs;

namespace MeraGen.Tests;

public class WorkspaceAssertionTests
{
    /// <summary>The workspace is a part of a larger array, so an overrun that went unnoticed would do no harm.</summary>
    [Fact]
    public void ADebugBuildNoticesAnOverrun()
    {
        float[] noise = Radio.Noise(Listed.N);
        byte[] memory = new byte[Listed.WorkspaceBytes];
        Listed.DecodeUnchecked(noise, memory);
        Assert.All([1000, memory.Length / 2], bytes =>
            Assert.Contains(
                "overruns the workspace",
                Assert.ThrowsAny<Exception>(() => Listed.DecodeUnchecked(noise, memory.AsSpan(0, bytes))).Message
            )
        );
    }
}

internal static partial class Listed
{
    public static void DecodeUnchecked(float[] llrs, Span<byte> workspace) =>
        Pinning<MeraProgram>.DecodeOne<Plain<float>, float>(llrs, new byte[MessageBytes], workspace, out _);
}
#endif
