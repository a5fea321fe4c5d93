using MeraGen.Tool.Results;
using MeraGen.Tool.Simulation;

namespace MeraGen.Tool.Tests;

public class NormalApproximationTests
{
    [Theory]
    [InlineData("Awgn", 2.5, 128, 64, 8.9e-4)]
    [InlineData("Awgn", 2, 256, 128, 5.9e-4)]
    [InlineData("Awgn", 1.5, 1024, 512, 7.8e-6)]
    [InlineData("Bec", 0.5, 100, 40, 0.02275)] // 10 spare bits, at a deviation of 5
    [InlineData("Bsc", 0.11, 1024, 460, 0.0293)] // 57.1 spare bits, at a deviation of 30.2
    [InlineData("Bec", 0, 64, 64, 0)]
    [InlineData("Bsc", 0.5, 64, 32, 1)]
    [InlineData("Awgn", 100, 64, 32, 0)]
    public void ItHasTheKnownValues(string channel, double point, int n, int k, double expected) =>
        Assert.Equal(
            expected,
            NormalApproximation.FrameErrorRate(Enum.Parse<ChannelKind>(channel), point, n, k),
            expected * 0.01
        );
}
