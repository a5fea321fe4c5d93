using System.Collections;
using MeraGen.Tool.Files;

namespace MeraGen.Tool.Structure;

/// <summary>Writes matrices of bits.</summary>
internal static class MatrixFiles
{
    public static void WriteNpy(Stream stream, IEnumerable<BitArray> rows, params long[] shape)
    {
        stream.Write(NpyOutput.Header("|i1", shape));
        foreach (BitArray row in rows)
        {
            bool[] bits = new bool[row.Length];
            row.CopyTo(bits, 0);
            stream.Write(Array.ConvertAll(bits, Convert.ToByte));
        }
    }

    /// <summary>
    /// MacKay's format: the sizes, the largest degrees, every degree, and then the ones of each column and of each row.
    /// Those count from 1, and zeros fill each list to the largest degree.
    /// </summary>
    public static void WriteAlist(Stream stream, BitArray[] rows, int columns)
    {
        int[][] ofRows = [.. rows.Select(row => Ones(columns, column => row[column]))];
        int[][] ofColumns =
        [
            .. Enumerable.Range(0, columns).Select(column => Ones(rows.Length, row => rows[row][column])),
        ];
        int[][][] sides = [ofColumns, ofRows];
        int[] largest = [.. sides.Select(side => side.Select(ones => ones.Length).DefaultIfEmpty().Max())];
        using StreamWriter text = new(stream, leaveOpen: true) { NewLine = "\n" };
        WriteLine([columns, rows.Length]);
        WriteLine(largest);
        Array.ForEach(sides, side => WriteLine(side.Select(ones => ones.Length)));
        foreach ((int[][] side, int degree) in sides.Zip(largest))
        {
            Array.ForEach(side, ones => WriteLine(ones.Concat(new int[degree - ones.Length])));
        }

        void WriteLine(IEnumerable<int> numbers) => text.WriteLine(string.Join(' ', numbers));

        static int[] Ones(int count, Func<int, bool> isOne) =>
            [.. Enumerable.Range(1, count).Where(number => isOne(number - 1))];
    }
}
