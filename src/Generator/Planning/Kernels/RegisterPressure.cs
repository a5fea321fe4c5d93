namespace MeraGen.Generator.Planning.Kernels;

/// <summary>Estimates how much an order of instructions spills on a processor with 16 vector registers, as AVX2 has.</summary>
internal static class RegisterPressure
{
    /// <summary>The JIT keeps a few for constants and temporaries.</summary>
    private const int Registers = 14;

    /// <summary>The live values that find no register, summed over the instructions.</summary>
    public static int Of(Kernel kernel)
    {
        int count = kernel.Instructions.Count;
        int[] lastUse = new int[count];
        for (int index = 0; index < count; index++)
        {
            foreach (int operand in kernel.Instructions[index].Operands)
            {
                lastUse[operand] = index;
            }
        }

        // Results are stored at the end, once they are normalized.
        foreach (Store store in kernel.Stores)
        {
            lastUse[store.Value] = count;
        }

        int[] deaths = new int[count + 1];
        int live = 0;
        int excess = 0;
        for (int index = 0; index < count; index++)
        {
            deaths[Math.Max(index, lastUse[index])]++;
            live += 1 - deaths[index];
            excess += Math.Max(0, live - Registers);
        }

        return excess;
    }
}
