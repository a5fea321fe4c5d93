using System;
using System.IO;
using System.Linq;
using MeraGen;

namespace Portability
{
    /// <summary>
    /// Given "declare FILE", prints a declaration for each code of the vectors. Built with those, and given "check
    /// FILE", it checks the vectors, and prints a digest of results that must be the same on every runtime and
    /// processor. Where it cannot read files, "digest" prints that alone.
    /// </summary>
    internal static class Program
    {
        private static int Main(string[] args)
        {
            if (args[0] == "digest")
            {
                PrintDigest();
                return 0;
            }

            VectorRow[] rows = File.ReadLines(args[1]).Select(line => new VectorRow(line)).ToArray();
            if (args[0] == "declare")
            {
                // Some of the frozen sets are arbitrary.
                Console.WriteLine("#pragma warning disable MERA015");
                Console.WriteLine(
                    string.Concat(
                        rows.Select((row, index) => row.Declaration("MaxLog", index) + row.Declaration("Exact", index))
                    )
                );
                return 0;
            }

            bool[] results = rows.SelectMany(
                    (row, index) =>
                        row.Check(Find("MaxLog" + index), "maxlog").Concat(row.Check(Find("Exact" + index), "exact"))
                )
                .ToArray();
            PrintDigest();
            Console.WriteLine(
                results.Count(passed => passed) + " passed, " + results.Count(passed => !passed) + " failed"
            );
            return results.Length > 0 && results.All(passed => passed) ? 0 : 1;
        }

        private static void PrintDigest()
        {
            Console.WriteLine("vector bits: " + Simd.VectorBits);
            foreach (string line in Digest.OfAllCodes())
            {
                Console.WriteLine(line);
            }
        }

        private static ICodec Find(string name) => (ICodec)Type.GetType(name, true).GetProperty("Codec").GetValue(null);
    }
}
