using MeraGen.Tool.Pictures;

namespace MeraGen.Tool.Paper;

internal static class CircuitStudy
{
    private static readonly Circuit Polar = new(CodeFamily.Polar);
    private static readonly Circuit Open = new(CodeFamily.Mera);
    private static readonly Circuit Periodic = new(CodeFamily.Mera, BoundaryMode.Periodic);

    public static void Run(Study study)
    {
        study.Section("Circuits and matrices", "MERA puts a second, shifted row of gates before each row of polar's.");
        study.Figure(
            "circuits",
            "The polar and MERA circuits on 16 wires",
            "The black gates are the same in both. "
                + "Each blue gate joins two blocks that polar leaves apart in that layer.",
            columns: 2,
            Variants(16, 8).Take(2).Select(options => CircuitPicture.Draw(new(options)))
        );
        study.Figure(
            "matrices",
            "The generator matrices for N = 64",
            "Row i is the codeword of input i. Polar's matrix and open MERA's are triangular, "
                + "and periodic MERA's is not.",
            columns: 3,
            Variants(64, 64).Select(options => MatrixPicture.Draw(new(options)))
        );

        int[] sizes = [4, 8, 16, 32, 64, 128];
        study.Judge(
            "MERA has twice the gates of polar",
            sizes.All(size => Gates(Periodic, size) == 2 * Gates(Polar, size)),
            $"At N = 1024: {Gates(Periodic, 1024)} periodic, {Gates(Open, 1024)} open, {Gates(Polar, 1024)} polar."
        );
        study.Judge(
            "G² = I for polar, and G^N = I for MERA",
            sizes.All(size => Order(Polar, size) == 2 && Order(Open, size) == size && Order(Periodic, size) == size),
            "Checked for N = 4 to 128 and both boundaries. "
                + $"Periodic N = 2 is the exception, with order {Order(Periodic, 2)}."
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

    private static int Gates(Circuit circuit, int size) => circuit.Gates(size).Count();

    private static CodeOptions[] Variants(int n, int k) =>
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
}
