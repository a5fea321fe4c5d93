using MeraGen.Tool.Results;

namespace MeraGen.Tool.Commands;

/// <summary>
/// Reads the shard from what Open MPI, MPICH or Slurm set. Where that could repeat another task's frames, it refuses.
/// </summary>
internal sealed class Launcher(Func<string, string?> variable)
{
    /// <summary>
    /// MPI comes first, since its ranks inherit Slurm's variables. Only srun sets those of a step; a batch script is
    /// one process, whatever --ntasks says.
    /// </summary>
    private static readonly (string Index, string Count)[] Ranks =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    private static readonly string[] RanksWithoutCount = ["PMI_RANK", "PMI_ID", "PMIX_RANK"];

    public Shard OwnShard()
    {
        (Shard job, Shard task) = (InArray(), InJob());
        return Shard.Parse($"{(long)job.Index * task.Count + task.Index}/{(long)job.Count * task.Count}");
    }

    private Shard InJob()
    {
        foreach ((string index, string count) in Ranks)
        {
            if (variable(index) is not null && variable(count) is not null)
            {
                return FromRank(index, count);
            }
        }

        string? lone = RanksWithoutCount.FirstOrDefault(name => variable(name) is not null);
        return lone is null
            ? Shard.Whole
            : throw new UserError(
                $"{lone} is set, but the launcher does not say how many ranks there are; "
                    + "give each its own --shard and --output."
            );
    }

    private Shard FromRank(string index, string count)
    {
        if (Number(index) is { } rank && Number(count) is { } ranks && rank < ranks)
        {
            return new(rank, ranks);
        }

        throw new UserError(
            $"{index} is '{variable(index)}' and {count} is '{variable(count)}', which is no rank; give --shard."
        );
    }

    /// <summary>
    /// Slurm describes only the array that was submitted, so any that could be a part of a larger one is refused.
    /// </summary>
    private Shard InArray()
    {
        if (variable("SLURM_ARRAY_TASK_ID") is not { } task)
        {
            return Shard.Whole;
        }

        int first = Number("SLURM_ARRAY_TASK_MIN") ?? 0;
        int count = Number("SLURM_ARRAY_TASK_COUNT") ?? 0;
        int index = (Numbers.Digits(task) ?? -1) - first;
        bool hasGaps = Number("SLURM_ARRAY_TASK_MAX") is { } last && last - first + 1 != count;
        return first <= 1 && count > 1 && !hasGaps && index >= 0 && index < count
            ? new(index, count)
            : throw new UserError(
                $"Task {task} cannot tell its shard: a job array must have several tasks, "
                    + "numbered from 0 or 1 without gaps. "
                    + "Submit the whole array again with --resume, or give --shard and that shard's --output."
            );
    }

    private int? Number(string name) => Numbers.Digits(variable(name));
}
