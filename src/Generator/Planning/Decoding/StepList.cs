using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Planning.Decoding;

/// <summary>
/// Collects steps as they are asked for, and hands them out in the order of the blocks that they belong to.
/// </summary>
internal sealed class StepList(TableForm form)
{
    private readonly List<Step> steps = [];

    /// <summary>
    /// Bits are summed as soon as their terms exist, which keeps few of them alive. The sort is stable.
    /// </summary>
    public List<Step> InOrder() => [.. steps.OrderBy(step => step.Time)];

    public Step Add(Step step)
    {
        steps.Add(step);
        return step;
    }

    public Step AddTableKernel(KernelKind kind, Window window, int time, StepInputs inputs, TableSource table)
    {
        int depth = window.Depth;
        Buffer[] outputs = kind switch
        {
            KernelKind.Update => [new(depth, form == TableForm.Llr ? 1 : 1 << table.Width, time)],
            KernelKind.Trace => Rows(((DerivedTable)table).Even.Count, depth + 1),
            KernelKind.Score => Rows(2, depth),
            _ => Rows(table.Width, depth),
        };
        Step step = new(StepKind.Kernel, depth, time, inputs.Places, outputs)
        {
            Spec = new(kind, inputs.Places.Count, table, default, form),
            Phase = window.Phase,
        };
        return Add(step);

        Buffer[] Rows(int count, int level) => [.. Enumerable.Range(0, count).Select(_ => new Buffer(level, 1, time))];
    }

    /// <summary>Stores one row as it is, or two as the even and odd halves of a row of the level below.</summary>
    public Row AddBitKernel(int depth, params Row[] rows)
    {
        StepInputs inputs = new();
        Values<BitSum> sums = new(rows.Select(inputs.Sum));
        Buffer output = new(depth + rows.Length - 1, 1, inputs.Time);
        KernelKind kind = rows.Length == 1 ? KernelKind.Add : KernelKind.ChildSums;
        Add(
            new(StepKind.Kernel, depth, inputs.Time, inputs.Places, [output])
            {
                Spec = new(kind, inputs.Places.Count, null, sums),
            }
        );
        return Row.Of(output);
    }
}
