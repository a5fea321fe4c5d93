namespace MeraGen;

/// <summary>
/// The paper's dry run. A state is the probability of each window when every output is 1 with the same probability.
/// </summary>
internal sealed class DryRunPolarization(CodeFamily family) : Polarization(family)
{
    protected override double Useless => 0.5;

    protected override WideNumber[] Channel(double probability)
    {
        WideNumber[] table = new WideNumber[Entries];
        table[0] = WideNumber.From(1 - probability);
        table[1] = WideNumber.From(probability);
        return table;
    }

    protected override WideNumber[] Combine(WideNumber[] even, WideNumber[] odd, int lead)
    {
        WideNumber[] table = new WideNumber[Entries];
        foreach ((int parent, int evenWindow, int oddWindow) in Terms[lead])
        {
            table[parent] += even[evenWindow] * odd[oddWindow];
        }

        return table;
    }

    protected override WideNumber OddsOf(WideNumber[] state)
    {
        WideNumber zero = default;
        WideNumber one = default;
        for (int window = 0; window < Entries; window += 2)
        {
            zero += state[window];
            one += state[window + 1];
        }

        return one / zero;
    }
}
