namespace MeraGen.Reference;

/// <summary>A path that survived: the circuit's inputs, and −ln of their likelihood.</summary>
internal sealed class Survivor(bool[] inputs, double cost)
{
    public bool[] Inputs => inputs;

    public double Cost => cost;
}

/// <summary>A path that was dropped.</summary>
/// <param name="Cost">Its cost then.</param>
/// <param name="Margin">How far that was above the cost of the best path then.</param>
/// <param name="Odds">Its likelihood over that of all the paths that were kept then.</param>
/// <param name="Checks">The frozen and CRC bits that it had yet to meet.</param>
internal readonly record struct DroppedPath(double Cost, double Margin, double Odds, int Checks);

/// <summary>Successive cancellation with a list of paths. A list of one is plain successive cancellation.</summary>
internal static class ListDecoder
{
    /// <summary>The survivors, most likely first, and all the paths that were dropped.</summary>
    public static (List<Survivor> Survivors, List<DroppedPath> Dropped) Decode(
        CodeDefinition code,
        double[] llrs,
        int listSize
    )
    {
        List<Path> paths = [new Path(Level.Start(code, llrs), null, 0)];
        List<DroppedPath> dropped = [];
        int checks = code.End - code.K;
        for (int position = 0; position < code.Size; position++)
        {
            bool frozen = code.IsFrozen(position);
            checks -= frozen && position < code.End ? 1 : 0;
            if (frozen && position < code.Size - 1)
            {
                paths = [.. paths.Select(path => path.Take(false, path.Cost))];
                continue;
            }

            // The sort is stable, so a tie decides 0.
            (Path From, bool Bit, double Cost)[] options =
            [
                .. paths.SelectMany(path => path.Options(frozen)).OrderBy(option => option.Cost),
            ];
            double best = options[0].Cost;
            double kept = options.Take(listSize).Sum(option => Math.Exp(best - option.Cost));
            dropped.AddRange(
                from option in options.Skip(listSize)
                select new DroppedPath(option.Cost, option.Cost - best, Math.Exp(best - option.Cost) / kept, checks)
            );
            paths = [.. options.Take(listSize).Select(option => option.From.Take(option.Bit, option.Cost))];
        }

        return ([.. paths.Select(path => new Survivor(path.Inputs(code.Size), path.Cost))], dropped);
    }

    private sealed class Decision(bool bit, Decision? previous)
    {
        public bool Bit => bit;

        public Decision? Previous => previous;
    }

    private sealed class Path(Level root, Decision? last, double cost)
    {
        public double Cost => cost;

        public IEnumerable<(Path From, bool Bit, double Cost)> Options(bool frozen)
        {
            (double zero, double one) = root.CostsOfNextInput();
            return frozen ? [(this, false, zero)] : [(this, false, zero), (this, true, one)];
        }

        public Path Take(bool bit, double newCost) => new(root.Append([bit]), new Decision(bit, last), newCost);

        public bool[] Inputs(int size)
        {
            bool[] inputs = new bool[size];
            for (Decision? decision = last; decision is not null; decision = decision.Previous)
            {
                inputs[--size] = decision.Bit;
            }

            return inputs;
        }
    }
}
