using MeraGen.Generator.Planning.Decoding;
using MeraGen.Generator.Planning.Kernels;

namespace MeraGen.Generator.Emission;

/// <summary>The kernels that a printer's steps call, each once and under a name of its own.</summary>
internal sealed class KernelCatalog
{
    private readonly Dictionary<Kernel, KernelDescription> descriptions = new(SameKernel.Instance);
    private readonly Dictionary<string, int> namesakes = [];
    private readonly List<Kernel> kernels = [];

    public IEnumerable<(Kernel Kernel, KernelDescription Description)> ByKind =>
        kernels.OrderBy(kernel => kernel.Kind).Select(kernel => (kernel, descriptions[kernel]));

    /// <summary>Kernels that differ only in which bits they know are told apart by a number.</summary>
    public string NameOf(Step step)
    {
        Kernel kernel = step.Kernel!;
        if (!descriptions.TryGetValue(kernel, out KernelDescription? description))
        {
            description = KernelDescription.Of(step);
            namesakes.TryGetValue(description.Name, out int earlier);
            namesakes[description.Name] = earlier + 1;
            if (earlier > 0)
            {
                description = description with { Name = $"{description.Name}_{earlier + 1}" };
            }

            descriptions[kernel] = description;
            kernels.Add(kernel);
        }

        return description.Name;
    }
}
