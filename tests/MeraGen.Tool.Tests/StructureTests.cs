using System.Collections;
using System.Numerics;
using MeraGen.Tool.Structure;

namespace MeraGen.Tool.Tests;

public class StructureTests : ToolTest
{
    [Fact]
    public void TheSpectrumEqualsEnumeration()
    {
        foreach (CodeDefinition code in SmallCodes())
        {
            Spectrum found = SpectrumSearch.Run(code, long.MaxValue / 4, default);
            Assert.Equal(Enumerate(code).Take(5), found.Lines);
            Assert.InRange(found.ExactUpTo, found.Lines[^1].Weight, code.N);
            Assert.False(found.RanOutOfWork);
        }
    }

    [Fact]
    public void WithLittleWorkNoCountIsCalledExactThatIsNot()
    {
        int lowerBounds = 0;
        foreach (CodeDefinition code in SmallCodes())
        {
            var all = Enumerate(code).ToDictionary();
            for (long work = 30; work < 100_000; work *= 3)
            {
                Spectrum found = SpectrumSearch.Run(code, work, default);
                Assert.Equal(
                    all.Where(line => line.Key <= found.ExactUpTo).Select(line => (line.Key, line.Value)),
                    found.Lines.Where(line => line.Weight <= found.ExactUpTo)
                );
                Assert.All(found.Lines, line => Assert.InRange(line.Count, 1, all[line.Weight]));
                lowerBounds += found.Lines.Count(line => line.Count < all[line.Weight]);
            }
        }

        Assert.InRange(lowerBounds, 10, int.MaxValue);
    }

    /// <summary>RM(3, 7) has 94488 words of its least weight, 16.</summary>
    [Fact]
    public void AReedMullerCodeHasItsKnownCount()
    {
        int[] frozen = [.. Enumerable.Range(0, 128).Where(position => BitOperations.PopCount((uint)position) < 4)];
        Spectrum found = SpectrumSearch.Run(
            new(
                new()
                {
                    N = 128,
                    Family = CodeFamily.Polar,
                    Frozen = frozen,
                }
            ),
            1 << 26,
            default
        );
        Assert.Equal((16, 94488), found.Lines[0]);
        Assert.InRange(found.ExactUpTo, 16, 23);
    }

    [Fact]
    public void TheCommandShowsTheWordsThatCrc8Leaves() =>
        Assert.Matches(
            @"\n +8 +14  exact\r?\n +12 +11  exact",
            Succeed("inspect --n 128 --k 64 --crc 8 --spectrum").Out
        );

    [Fact]
    public void TheMatricesDescribeEachCodeAndNoMore()
    {
        Random random = new(2);
        foreach (CodeDefinition code in SmallCodes())
        {
            (BitArray[] generator, BitArray offset) = CodeMatrices.Generator(code);
            BitArray[] checks = CodeMatrices.ParityCheck(code);
            int message = random.Next(1 << code.K);
            BitArray codeword = generator
                .Where((_, bit) => (message >> bit & 1) != 0)
                .Aggregate(new BitArray(offset), (sum, row) => sum.Xor(row));
            Assert.Equal(CodewordOf(code, message), Number(codeword));
            Assert.Equal(code.N - code.K, checks.Length);
            Assert.Equal(checks.Length, Rank(checks));
            Assert.All(checks, check =>
                Assert.All(generator, row => Assert.True(BigInteger.PopCount(Number(check) & Number(row)).IsEven))
            );
        }
    }

    [Fact]
    public void TheFilesHoldTheMatricesAndTheAlistTheSameChecks()
    {
        const string Command = "inspect --n 40 --k 13 --crc 16 --matrices ~m";
        Assert.Contains("the zero word is no codeword", Succeed(Command).Out);
        CodeDefinition code = new(
            new()
            {
                N = 40,
                K = 13,
                Crc = CrcKind.Crc16,
            }
        );
        (Npy generator, Npy offset, Npy checks) = (
            Npy.Load(At("m/generator.npy")),
            Npy.Load(At("m/offset.npy")),
            Npy.Load(At("m/parity-check.npy"))
        );
        Assert.Equal(["13, 40", "40,", "27, 40"], new[] { generator.Shape, offset.Shape, checks.Shape });
        Assert.Equal(CodewordOf(code, 0), NumberOf(offset.Data));
        Assert.Equal(CodewordOf(code, 4) ^ CodewordOf(code, 0), NumberOf(generator.Data[80..120]));
        Assert.Equal(CodeMatrices.ParityCheck(code).Select(Number), checks.Data.Chunk(40).Select(NumberOf));

        int[][] alist =
        [
            .. File.ReadLines(At("m/parity-check.alist")).Select(line => line.Split(' ').Select(int.Parse).ToArray()),
        ];
        Assert.Equal([40, 27], alist[0]);
        Assert.Equal([alist[2].Max(), alist[3].Max()], alist[1]);
        Assert.Equal([.. alist[2], .. alist[3]], alist[4..].Select(ones => ones.Count(one => one > 0)));
        Assert.Equal(
            [.. Enumerable.Repeat(alist[1][0], 40), .. Enumerable.Repeat(alist[1][1], 27)],
            alist[4..].Select(ones => ones.Length)
        );
        Assert.All(checks.Data.Index(), entry =>
        {
            Assert.Equal(entry.Item == 1, alist[4 + entry.Index % 40].Contains(entry.Index / 40 + 1));
            Assert.Equal(entry.Item == 1, alist[44 + entry.Index / 40].Contains(entry.Index % 40 + 1));
        });
        Refuse(Command, "add --force");

        static BigInteger NumberOf(byte[] bits) => Number(new([.. bits.Select(bit => bit == 1)]));
    }

    [Theory]
    [InlineData("--n 8193 --spectrum", "--spectrum takes at most 8192")]
    [InlineData("--n 32768 --matrices ~m", "--matrices takes at most 8192")]
    [InlineData("--n 64 --effort 3", "--effort needs --spectrum")]
    public void WhatCannotBeDoneIsRefusedAtOnce(string flags, string cause)
    {
        Refuse("inspect " + flags, cause);
        Assert.Empty(Directory.GetFileSystemEntries(At("")));
    }

    /// <summary>Every family, boundary and kind of length, with and without a CRC.</summary>
    private static IEnumerable<CodeDefinition> SmallCodes()
    {
        Random random = new(28);
        for (int turn = 0; turn < 80; turn++)
        {
            bool wraps = turn % 4 == 0;
            int n = wraps ? 2 << turn / 4 % 7 : random.Next(2, turn % 3 == 0 ? 20 : 140);
            CrcKind crc = random.GetItems(
                [.. Enum.GetValues<CrcKind>().Where(kind => Crc.Of(kind).Bits < n / 2), CrcKind.None],
                1
            )[0];
            int k = random.Next(1, Math.Min(11, n - Crc.Of(crc).Bits));
            yield return new(
                new()
                {
                    N = n,
                    K = k,
                    Crc = crc,
                    Frozen =
                        turn % 5 < 2
                            ? [.. Enumerable.Range(0, n).OrderBy(_ => random.Next()).Skip(k + Crc.Of(crc).Bits).Order()]
                            : null,
                    Family = turn % 4 == 1 ? CodeFamily.Polar : CodeFamily.Mera,
                    Boundary = wraps ? BoundaryMode.Periodic : BoundaryMode.Open,
                    Systematic = !wraps && random.Next(2) == 0,
                }
            );
        }

        // A high rate is shortened, where the others are punctured.
        yield return new(new() { N = 13, K = 10 });
        yield return new(
            new()
            {
                N = 19,
                K = 11,
                Crc = CrcKind.Crc4,
                Systematic = true,
            }
        );
    }

    private static BigInteger CodewordOf(CodeDefinition code, int message)
    {
        byte[] codeword = new byte[code.CodewordBytes];
        new ReferenceCodec(code).Encode(BitConverter.GetBytes(message).AsSpan(0, code.MessageBytes), codeword);
        return new(codeword, isUnsigned: true);
    }

    private static IEnumerable<(int Weight, long Count)> Enumerate(CodeDefinition code)
    {
        BigInteger first = CodewordOf(code, 0);
        return Enumerable
            .Range(1, (1 << code.K) - 1)
            .CountBy(message => (int)BigInteger.PopCount(CodewordOf(code, message) ^ first))
            .Select(line => (line.Key, (long)line.Value))
            .Order();
    }

    private static BigInteger Number(BitArray bits) =>
        bits.Cast<bool>().Reverse().Aggregate(BigInteger.Zero, (number, bit) => 2 * number + (bit ? 1 : 0));

    private static int Rank(BitArray[] rows)
    {
        List<BigInteger> basis = [];
        foreach (BigInteger row in rows.Select(Number))
        {
            basis.Add(basis.Aggregate(row, (rest, other) => BigInteger.Min(rest, rest ^ other)));
        }

        return basis.Count(row => !row.IsZero);
    }
}
