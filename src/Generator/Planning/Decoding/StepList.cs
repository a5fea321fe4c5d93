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

    public Step AddTableKernel(KernelKind kind, int depth, int time, StepInputs inputs, TableSource table)
    {
        IEnumerable<Buffer> outputs = kind switch
        {
            KernelKind.Update => [new(depth, form == TableForm.Llr ? 1 : 1 << table.Width, time)],
            KernelKind.Trace => ((DerivedTable)table).Even.Select(_ => new Buffer(depth + 1, 1, time)),
            _ => Enumerable
                .Range(0, kind == KernelKind.Score ? 2 : table.Width)
                .Select(_ => new Buffer(depth, 1, time)),
        };
        return Add(
            new(StepKind.Kernel, depth, time, inputs.Places, [.. outputs])
            {
                Spec = new(kind, inputs.Places.Count, table, default, form),
            }
        );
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
