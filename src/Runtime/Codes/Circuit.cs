namespace MeraGen;

/// <summary>
/// The wiring of an encoding circuit. After its first layer, a circuit is two circuits of half the size, one on the
/// even wires and one on the odd wires: its children.
/// </summary>
internal readonly struct Circuit(CodeFamily family, BoundaryMode boundary = BoundaryMode.Open)
{
    public bool IsMera => family == CodeFamily.Mera;

    public bool Wraps => IsMera && boundary == BoundaryMode.Periodic;

    /// <summary>The consecutive inputs that a decoder's table must span for the recursion to close.</summary>
    public int Window => IsMera ? 3 : 1;

    /// <summary>The wires of the smallest circuit that has <paramref name="n"/> outputs.</summary>
    public static int SizeFor(int n) => 1 << Layers(n);

    public static int Layers(int n)
    {
        int layers = 0;
        while (1 << layers < n)
        {
            layers++;
        }

        return layers;
    }

    /// <summary>
    /// The gates <c>x[Target] ^= x[Source]</c> in order of execution. Gates of one stage are independent.
    /// </summary>
    public IEnumerable<(int Stage, int Target, int Source)> Gates(int size)
    {
        for (int stride = 1, stage = 0; stride < size; stride *= 2, stage += 2)
        {
            for (int i = 0; IsMera && i < size; i++)
            {
                if ((i & stride) != 0 && (i + stride < size || Wraps))
                {
                    yield return (stage, i, (i + stride) % size);
                }
            }

            for (int i = 0; i < size; i++)
            {
                if ((i & stride) == 0)
                {
                    yield return (stage + 1, i, i + stride);
                }
            }
        }
    }

    /// <summary>Encodes in place, one gate at a time.</summary>
    public void Apply(bool[] wires)
    {
        foreach ((_, int target, int source) in Gates(wires.Length))
        {
            wires[target] ^= wires[source];
        }
    }

    /// <summary>The inputs of a circuit whose sum is input <paramref name="index"/> of its even or odd child.</summary>
    public List<int> Taps(int size, int index, bool odd)
    {
        List<int> taps = odd ? [2 * index + 1] : [2 * index, 2 * index + 1];
        int next = 2 * index + 2;
        if (IsMera && (next < size || Wraps) && !taps.Remove(next % size))
        {
            taps.Add(next % size);
        }

        return taps;
    }

    /// <summary>
    /// The inputs of each child that are settled once <paramref name="phase"/> inputs of the parent are.
    /// </summary>
    public int ChildPhase(int phase) => Math.Max(0, IsMera ? phase - 1 : phase) / 2;

    /// <summary>
    /// The inputs of the parent that follow from the first <paramref name="childInputs"/> inputs of both children.
    /// </summary>
    public int ParentInputs(int size, int childInputs) =>
        IsMera && 2 * childInputs < size ? 2 * childInputs - 1 : Math.Min(size, 2 * childInputs);
}
