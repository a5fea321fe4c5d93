using MeraGen.Tool.Commands;

namespace MeraGen.Tool.Tests;

/// <summary>@ stands for SLURM_ARRAY_TASK_.</summary>
public class LauncherTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=3 OMPI_COMM_WORLD_SIZE=8 PMIX_RANK=3", "3/8")]
    [InlineData("PMI_RANK=3 PMI_SIZE=8", "3/8")]
    [InlineData("PMI_RANK=3 PMI_SIZE=8 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2", "3/8")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=8", "0/1")]
    [InlineData("SLURM_PROCID=5 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=8", "5/8")]
    [InlineData("@ID=7 @MIN=0 @MAX=99 @COUNT=100 SLURM_PROCID=0 SLURM_NTASKS=8", "7/100")]
    [InlineData("@ID=7 @MIN=1 @MAX=100 @COUNT=100", "6/100")]
    [InlineData("@ID=1 @MIN=0 @MAX=1 @COUNT=2 SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=4", "6/8")]
    public void EachTaskHasItsShard(string variables, string shard) => Assert.Equal(shard, ShardOf(variables));

    [Theory]
    [InlineData("@ID=7 @MIN=7 @MAX=7 @COUNT=1")]
    [InlineData("@ID=1 @MIN=1 @MAX=1 @COUNT=1")]
    [InlineData("@ID=2 @MIN=2 @MAX=3 @COUNT=2")]
    [InlineData("@ID=0 @MIN=0 @MAX=5 @COUNT=2")]
    [InlineData("@ID=3")]
    [InlineData("PMI_ID=1")]
    [InlineData("PMI_RANK=8 PMI_SIZE=8")]
    public void ATaskThatCannotTellIsRefused(string variables) =>
        Assert.Contains("--shard", Assert.Throws<UserError>(() => ShardOf(variables)).Message);

    private static string ShardOf(string variables)
    {
        var values = variables
            .Replace("@", "SLURM_ARRAY_TASK_", StringComparison.Ordinal)
            .Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        return new Launcher(values.GetValueOrDefault).OwnShard().ToString();
    }
}
