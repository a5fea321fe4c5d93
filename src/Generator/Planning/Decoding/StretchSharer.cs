namespace MeraGen.Generator.Planning.Decoding;

/// <summary>A step, or a call of a routine. Calls that do the same have the same <paramref name="Id"/>.</summary>
internal readonly record struct Call(int Id, int Depth, Step? Step, Routine? Routine, (int First, int Last)? Decides);

/// <summary>A straight run of calls. Routine 0 is the whole decoder.</summary>
internal sealed record Routine(int Number, IReadOnlyList<Call> Calls, bool IsShared);

/// <summary>
/// Cuts the steps into routines. A stretch that recurs with the same slots becomes one routine, which saves source,
/// compile time and instruction cache. The rest is cut into parts that are short enough for the JIT to optimize.
/// </summary>
internal sealed class StretchSharer
{
    private const int CallsPerPart = 400;

    /// <summary>The JIT spends as long on a method as on about this many calls.</summary>
    private const int LeastSaving = 24;

    private readonly List<Routine> routines = [];
    private int ids;

    public static List<Routine> Run(IReadOnlyList<Step> steps)
    {
        StretchSharer sharer = new();
        List<Call> calls = sharer.Identify(steps);

        // What happens between two steps of a deep level depends only on the frozen pattern of a few positions.
        for (int depth = 3; depth <= 7; depth++)
        {
            calls = sharer.Share(calls, depth);
        }

        while (calls.Count > CallsPerPart)
        {
            calls =
            [
                .. calls
                    .Select((call, index) => (call, index))
                    .GroupBy(item => item.index / CallsPerPart, item => item.call)
                    .Select(part => CallOf(sharer.Add([.. part], isShared: false), sharer.ids++, [.. part])),
            ];
        }

        return [new(0, calls, false), .. sharer.routines];
    }

    private static Call CallOf(Routine routine, int id, List<Call> stretch)
    {
        (int First, int Last)[] decided =
        [
            .. stretch.Where(call => call.Decides is not null).Select(call => call.Decides!.Value),
        ];
        return new(
            id,
            stretch.Max(call => call.Depth),
            null,
            routine,
            decided.Length == 0 ? null : (decided[0].First, decided[decided.Length - 1].Last)
        );
    }

    private List<Call> Identify(IReadOnlyList<Step> steps)
    {
        Dictionary<Values<int>, int> known = [];
        Dictionary<Kernels.Kernel, int> kernels = new(Kernels.SameKernel.Instance);
        return
        [
            .. steps.Select(step =>
            {
                int kernel =
                    step.Kernel is null ? step.Inputs[0].Buffer.Entries
                    : kernels.TryGetValue(step.Kernel, out int number) ? number
                    : kernels[step.Kernel] = kernels.Count;
                Values<int> key = new([
                    (int)step.Kind,
                    kernel,
                    step.Depth,
                    step.ForksAgo,
                    .. step.Outputs.Select(output => output.Offset),
                    .. step.Inputs.Select(input => input.Buffer.Offset + input.Slot),
                ]);
                return new Call(
                    known.TryGetValue(key, out int id) ? id : known[key] = ids++,
                    step.Depth,
                    step,
                    null,
                    step.Decides
                );
            }),
        ];
    }

    private List<Call> Share(List<Call> calls, int borderDepth)
    {
        List<List<Call>> stretches =
        [
            [],
        ];
        foreach (Call call in calls)
        {
            if (call.Depth >= borderDepth)
            {
                stretches.AddRange([
                    [call],
                    [],
                ]);
            }
            else
            {
                stretches[stretches.Count - 1].Add(call);
            }
        }

        Values<int>[] keys = [.. stretches.Select(stretch => new Values<int>(stretch.Select(call => call.Id)))];
        Dictionary<Values<int>, (Routine Routine, int Id)> shared = Enumerable
            .Range(0, keys.Length)
            .GroupBy(index => keys[index])
            .Where(same =>
                (same.Count() - 1) * (same.Key.Count - 1) >= LeastSaving && same.Key.Count <= 2 * CallsPerPart
            )
            .ToDictionary(same => same.Key, same => (Add(stretches[same.First()], isShared: true), ids++));
        return
        [
            .. stretches.SelectMany(
                (stretch, index) =>
                    shared.TryGetValue(keys[index], out (Routine Routine, int Id) found)
                        ? [CallOf(found.Routine, found.Id, stretch)]
                        : stretch
            ),
        ];
    }

    private Routine Add(List<Call> calls, bool isShared)
    {
        routines.Add(new(routines.Count + 1, calls, isShared));
        return routines[routines.Count - 1];
    }
}
