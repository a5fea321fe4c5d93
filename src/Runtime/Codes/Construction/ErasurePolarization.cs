namespace MeraGen;

/// <summary>
/// On the erasure channel, the windows that remain possible form a subspace. A state is a distribution over those
/// subspaces, each written as a bit mask of its members.
/// </summary>
internal sealed class ErasurePolarization : Polarization
{
    private const int OnlyZero = 0b01;
    private const int FirstInputFree = 0b11;
    private const int WindowsWithFirstInputSet = 0b10101010;

    private readonly int[] subspaces;
    private readonly int[][] successors;

    public ErasurePolarization(CodeFamily family)
        : base(family)
    {
        subspaces = [.. Enumerable.Range(1, (1 << Entries) - 1).Where(IsClosed)];
        successors = [.. Terms.Select(SuccessorOfEachPair)];
    }

    protected override double Useless => 1;

    protected override WideNumber[] Channel(double probability)
    {
        return [.. subspaces.Select(ChanceOf).Select(WideNumber.From)];

        double ChanceOf(int subspace) =>
            subspace switch
            {
                OnlyZero => 1 - probability,
                FirstInputFree => probability,
                _ => 0,
            };
    }

    protected override WideNumber[] Combine(WideNumber[] even, WideNumber[] odd, int lead)
    {
        int[] successor = successors[lead];
        WideNumber[] parent = new WideNumber[even.Length];
        for (int e = 0; e < even.Length; e++)
        {
            for (int o = 0; o < odd.Length && !even[e].IsZero; o++)
            {
                if (!odd[o].IsZero)
                {
                    parent[successor[e * odd.Length + o]] += even[e] * odd[o];
                }
            }
        }

        return parent;
    }

    protected override WideNumber OddsOf(WideNumber[] state)
    {
        WideNumber erased = default;
        WideNumber known = default;
        for (int i = 0; i < state.Length; i++)
        {
            if ((subspaces[i] & WindowsWithFirstInputSet) != 0)
            {
                erased += state[i];
            }
            else
            {
                known += state[i];
            }
        }

        return erased / known;
    }

    private static bool Has(int subspace, int window) => (subspace >> window & 1) != 0;

    private bool IsClosed(int set)
    {
        int[] members = [.. Enumerable.Range(0, Entries).Where(window => Has(set, window))];
        return members.All(a => members.All(b => Has(set, a ^ b)));
    }

    private int[] SuccessorOfEachPair((int Parent, int Even, int Odd)[] terms) =>
        [.. from even in subspaces from odd in subspaces select Successor(terms, even, odd)];

    /// <summary>The number of the parent's subspace, when its children have these.</summary>
    private int Successor((int Parent, int Even, int Odd)[] terms, int even, int odd)
    {
        int subspace = 0;
        foreach ((int parent, int evenWindow, int oddWindow) in terms)
        {
            subspace |= Has(even, evenWindow) && Has(odd, oddWindow) ? 1 << parent : 0;
        }

        return Array.IndexOf(subspaces, subspace);
    }
}
