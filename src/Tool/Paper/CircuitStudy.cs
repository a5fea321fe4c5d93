using MeraGen.Tool.Pictures;

namespace MeraGen.Tool.Paper;

internal static class CircuitStudy
{
    public static void Run(Study study)
    {
        CodeOptions[] Variants(int n, int k) =>
            [
                new()
                {
                    N = n,
                    K = k,
                    Family = CodeFamily.Polar,
                },
                new()
                {
                    N = n,
                    K = k,
                    Boundary = BoundaryMode.Periodic,
                },
                new() { N = n, K = k },
            ];

        study.Section(
            "Circuits and matrices",
            "The 16-bit circuits, and the 64-bit generator matrices, in which row i is the codeword of input i."
        );
        study.Figure(
            "circuits",
            "The polar and MERA circuits on 16 wires",
            2,
            Variants(16, 8).Take(2).Select(options => CircuitPicture.Draw(new(options)))
        );
        study.Figure(
            "matrices",
            "The generator matrices for N = 64",
            3,
            Variants(64, 64).Select(options => MatrixPicture.Draw(new(options)))
        );

        Circuit polar = new(CodeFamily.Polar);
        Circuit open = new(CodeFamily.Mera);
        Circuit periodic = new(CodeFamily.Mera, BoundaryMode.Periodic);
        int[] sizes = [4, 8, 16, 32, 64, 128];
        study.Judge(
            "MERA has twice the gates of polar",
            sizes.All(size => periodic.Gates(size).Count() == 2 * polar.Gates(size).Count()),
            $"At N = 1024: {periodic.Gates(1024).Count()} periodic, {open.Gates(1024).Count()} open, {polar.Gates(1024).Count()} polar."
        );
        study.Judge(
            "G² = I for polar, and G^N = I for MERA",
            sizes.All(size => Order(polar, size) == 2 && Order(open, size) == size && Order(periodic, size) == size),
            $"Checked for N = 4 to 128 and both boundaries. Periodic N = 2 is the exception, with order {Order(periodic, 2)}."
        );
    }

    /// <summary>The least power of the generator matrix that is the identity.</summary>
    public static int Order(Circuit circuit, int size)
    {
        bool[][] rows =
        [
            .. Enumerable
                .Range(0, size)
                .Select(row => Enumerable.Range(0, size).Select(column => row == column).ToArray()),
        ];
        int order = 0;
        do
        {
            Array.ForEach(rows, circuit.Apply);
            order++;
        } while (!rows.Index().All(row => row.Item[row.Index] && row.Item.Count(bit => bit) == 1));
        return order;
    }
}
