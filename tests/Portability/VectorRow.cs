using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Text.RegularExpressions;
using MeraGen;

namespace Portability
{
    /// <summary>A line of frames.jsonl. Its fields are flat, so this needs no JSON library on Mono.</summary>
    internal sealed class VectorRow
    {
        private const int Copies = 5;

        private readonly string line;

        public VectorRow(string line)
        {
            this.line = line;
        }

        public string Declaration(string metric, int index)
        {
            byte[] frozen = Bytes(line, "frozen");
            return "[MeraGen.MeraCode(N = "
                + Field(line, "n")
                + ", Metric = MeraGen.DecodingMetric."
                + metric
                + ", Family = MeraGen.CodeFamily."
                + (Field(line, "family") == "mera" ? "Mera" : "Polar")
                + ", Boundary = MeraGen.BoundaryMode."
                + (Field(line, "boundary") == "open" ? "Open" : "Periodic")
                + ", Frozen = new int[] { "
                + string.Join(
                    ", ",
                    Enumerable.Range(0, 8 * frozen.Length).Where(i => (frozen[i / 8] >> i % 8 & 1) != 0)
                )
                + " })] partial class "
                + metric
                + index
                + " { }\n";
        }

        public IEnumerable<bool> Check(ICodec codec, string column)
        {
            foreach (string frame in line.Split('{').Skip(2).Where(text => Field(text, column).Length > 0))
            {
                float[] llrs = Field(frame, "llr256")
                    .Split(',')
                    .Select(value => int.Parse(value, CultureInfo.InvariantCulture) / 256f)
                    .ToArray();
                byte[] expected = Bytes(frame, column);
                byte[] codeword = new byte[codec.Definition.CodewordBytes];
                byte[] one = new byte[expected.Length];
                byte[] batch = new byte[Copies * expected.Length];
                codec.Encode(Bytes(frame, "message"), codeword);
                codec.Decode(llrs, one);
                codec.DecodeBatch(Repeat(llrs), batch);
                yield return codeword.SequenceEqual(Bytes(frame, "codeword"))
                    && one.SequenceEqual(expected)
                    && batch.SequenceEqual(Repeat(expected));
            }
        }

        private static T[] Repeat<T>(T[] frame) => Enumerable.Repeat(frame, Copies).SelectMany(copy => copy).ToArray();

        private static string Field(string text, string name) =>
            Regex.Match(text, "\"" + name + "\":(?:\\[(?<value>[^\\]]*)|\"?(?<value>\\w*))").Groups["value"].Value;

        private static byte[] Bytes(string text, string name)
        {
            string hex = Field(text, name);
            return Enumerable
                .Range(0, hex.Length / 2)
                .Select(i => Convert.ToByte(hex.Substring(2 * i, 2), 16))
                .ToArray();
        }
    }
}
