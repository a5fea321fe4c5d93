using MeraGen.Generator.Planning.Kernels;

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
            calls = sharer.CutIntoParts(calls);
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

    private List<Call> CutIntoParts(List<Call> calls)
    {
        List<Call> parts = [];
        for (int start = 0; start < calls.Count; start += CallsPerPart)
        {
            List<Call> part = calls.GetRange(start, Math.Min(CallsPerPart, calls.Count - start));
            parts.Add(CallOf(Add(part, isShared: false), ids++, part));
        }

        return parts;
    }

    /// <summary>Gives one id to all steps that would be printed alike.</summary>
    private List<Call> Identify(IReadOnlyList<Step> steps)
    {
        Dictionary<Values<int>, int> known = [];
        Dictionary<Kernel, int> kernels = new(SameKernel.Instance);
        List<Call> calls = [];
        foreach (Step step in steps)
        {
            Values<int> key = new([
                (int)step.Kind,
                step.Kernel is { } kernel ? NumberOf(kernel) : step.Inputs[0].Buffer.Entries,
                step.Depth,
                step.ForksAgo,
                .. step.Outputs.Select(output => output.Offset),
                .. step.Inputs.Select(input => input.Buffer.Offset + input.Slot),
            ]);
            if (!known.TryGetValue(key, out int id))
            {
                known[key] = id = ids++;
            }

            calls.Add(new(id, step.Depth, step, Routine: null, step.Decides));
        }

        return calls;

        int NumberOf(Kernel kernel) =>
            kernels.TryGetValue(kernel, out int number) ? number : kernels[kernel] = kernels.Count;
    }

    /// <summary>Each call at <paramref name="borderDepth"/> or deeper stands alone, and parts the others.</summary>
    private static List<List<Call>> CutAtDeepCalls(List<Call> calls, int borderDepth)
    {
        List<List<Call>> stretches = [];
        List<Call> current = [];
        foreach (Call call in calls)
        {
            if (call.Depth < borderDepth)
            {
                current.Add(call);
                continue;
            }

            stretches.Add(current);
            stretches.Add([call]);
            current = [];
        }

        stretches.Add(current);
        return stretches;
    }

    private static bool IsWorthSharing(int occurrences, int calls) =>
        (occurrences - 1) * (calls - 1) >= LeastSaving && calls <= 2 * CallsPerPart;

    private List<Call> Share(List<Call> calls, int borderDepth)
    {
        List<List<Call>> stretches = CutAtDeepCalls(calls, borderDepth);
        foreach (IGrouping<Values<int>, List<Call>> same in stretches.GroupBy(IdsOf))
        {
            if (IsWorthSharing(same.Count(), same.Key.Count))
            {
                ReplaceByOneRoutine(same);
            }
        }

        return [.. stretches.SelectMany(stretch => stretch)];

        static Values<int> IdsOf(List<Call> stretch) => new(stretch.Select(call => call.Id));
    }

    private void ReplaceByOneRoutine(IEnumerable<List<Call>> stretches)
    {
        Routine routine = Add([.. stretches.First()], isShared: true);
        int id = ids++;
        foreach (List<Call> stretch in stretches)
        {
            Call call = CallOf(routine, id, stretch);
            stretch.Clear();
            stretch.Add(call);
        }
    }

    private Routine Add(List<Call> calls, bool isShared)
    {
        routines.Add(new(routines.Count + 1, calls, isShared));
        return routines[routines.Count - 1];
    }
}
