namespace MeraGen.Tests;

public class FrozenFileTests
{
    private const string Order = "8\nawgn\n*\n7 6 5 3 4 2 1 0\n";

    [Theory]
    [InlineData("0 1 2 4")]
    [InlineData("\uFEFF4,2,1,0,\r\n")]
    [InlineData("0;1;2;4\r")]
    [InlineData("\n0\n\n1\n2\t4\n\u001A")]
    [InlineData("[0, 1,\n 2, 4]")]
    [InlineData("{ 0, 1, 2, 4 };")]
    [InlineData("# N = 8\n0 1 % two\n2 4 // more")]
    [InlineData("\"frozen\"\n\"0\"\n\"1\"\n\"2\"\n\"4\"")]
    [InlineData("sep=;\nFrozen positions\n0;1;2;4")]
    [InlineData("N = 8, K = 4\n0 1 2 4")]
    [InlineData("N=8 K=4 snr=2.5 from 5G\n0,1\n2,4")]
    [InlineData("4\n2\n1\n0")]
    [InlineData("frozen = [0 1 2 4];")]
    [InlineData("frozen: 0 1\n2 4")]
    [InlineData("int[] frozen = { 0, 1, 2, 4 };")]
    [InlineData("array([0., 1., 2., 4.])")]
    [InlineData("array([0, 1, 2, 4], dtype=int32)")]
    [InlineData("[np.int64(0), np.int64(1), np.int64(2), np.int64(4)]")]
    [InlineData("{\"frozen\": [0, 1, 2, 4]}")]
    [InlineData("0.000000000000000000e+00,1.000e+00\n   2.0000000e+00 4")]
    [InlineData("0\0 \01\0 \02\0 \04\0")]
    [InlineData(Order)]
    [InlineData("# saved\r\n8\r\nbec\r\n0.5\r\n7 6 5 3 4 2 1 0 \r\n")]
    public void ListsAsPeopleSaveThem(string text)
    {
        CodeOptions options = new() { N = 8, K = 4 };
        Assert.Null(FrozenFile.Apply(options, "f", text)?.Message);
        Assert.Equal([0, 1, 2, 4], options.Frozen!.Order());
    }

    [Theory]
    [InlineData("1 1 1 0 1 0 0 0", "line 1: this is a mask")]
    [InlineData("1\n2\n3\n5", "line 1: .*count from 1")]
    [InlineData("0\n1\n2\n1", "line 4: position 1 is a duplicate of one on line 2")]
    [InlineData("0,0\n1,1\n2,2\n3,4", "line 1: this has two columns")]
    [InlineData("7 0.93\n6 0.8\n5 0.7\n3 0.6", "two columns.*needs the polar family")]
    [InlineData("N=8, K=4, frozen=[0 1\n 2 4]", "line 1: .*header or data")]
    [InlineData("N = 8, frozen = 0\n1\n2", "line 1: .*header or data")]
    [InlineData("K: 0 1\n2 4", "line 1: .*header or data")]
    [InlineData("frozen: 0 1 2 4 info: 3 5 6 7", "line 1: .*header or data")]
    [InlineData("3\n0 1 2", "line 1: 3 could be a count")]
    [InlineData("4\n0\n1\n2\n4", "line 1: 4 could be a count")]
    [InlineData("8\n0 1 2 4", "line 1: 8 could be a count")]
    [InlineData("0 1 2 5\n4", "line 2: 4 could be a count")]
    [InlineData("[ True True True False\n True False False False]", "line 1: this is a mask of words")]
    [InlineData("11101000", "line 1: this is a mask")]
    [InlineData("\uFFFDNUMPY\u0001\0v\0{'descr': '<i8'", "NumPy binary.*savetxt")]
    [InlineData("0 1 2 4 3 5 6 7", "polar family.*so reverse it")]
    [InlineData("0 1\n8", "line 2: position 8 is out of range")]
    [InlineData("0 -1", "position -1 is out of range")]
    [InlineData("0 1\n2.5", "line 2: '2.5' is not a position")]
    [InlineData("0\n1\nend\n2", "line 3: 'end' is not a position")]
    [InlineData("0\n#N/A\n2", "line 2: '#N/A' is not a position")]
    [InlineData("NaN\n0\n2", "line 1: 'NaN' is not a position")]
    [InlineData("0 1 ... 6", "left out")]
    [InlineData("0,000e+00\n1,000e+00", "line 1: .*decimal comma")]
    [InlineData("frozen 0\n1\n2", "line 1: .*header or data")]
    [InlineData("from 0 1 on\n0\n2", "line 1: .*header or data")]
    [InlineData("7 6 5 3 4 2 1 0", "lists all 8 positions")]
    [InlineData("# nothing\n", "holds no positions")]
    [InlineData("16\nawgn\n*\n0 1", "line 1: .*for N = 16.*CodeFamily.Polar")]
    [InlineData("8\nawgn\n*\n7 6 5 0", "line 4: .*4 of its 8")]
    [InlineData("8\nawgn\n*\n8 7 6 4 5 3 2 1", "count from 1")]
    public void WhatIsWrongOrAmbiguousIsNamed(string text, string pattern) =>
        Assert.Matches("^f.txt.*" + pattern, FrozenFile.Apply(new() { N = 8, K = 4 }, "f.txt", text)?.Message);

    [Fact]
    public void AnOrderNeedsKAndLeavesRoomForTheCrc()
    {
        Assert.Contains("set K", FrozenFile.Apply(new() { N = 8 }, "f", Order)?.Message);
        CodeOptions options = new()
        {
            N = 16,
            K = 5,
            Crc = CrcKind.Crc8,
        };
        Assert.Null(
            FrozenFile.Apply(options, "f", "16\nawgn\n*\n" + string.Join(' ', Enumerable.Range(0, 16).Reverse()))
        );
        Assert.Equal([2, 1, 0], options.Frozen);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(64)]
    [InlineData(65)]
    [InlineData(100)]
    public void APolarOrderServesAShorterCode(int n)
    {
        CodeOptions options = new()
        {
            N = n,
            K = n / 2,
            Family = CodeFamily.Polar,
        };
        Assert.Null(
            FrozenFile.Apply(
                options,
                "f",
                "256\nbec\n*\n" + string.Join(' ', Reliability.Erasure(CodeFamily.Polar, 256, 0.3).Order)
            )
        );
        Assert.Equal(n - n / 2, options.Frozen!.Distinct().Count(position => position >= 0 && position < n));
        Assert.Null(FrozenSetJudge.Judge(options, default));
    }

    [Theory]
    [InlineData(Order)]
    [InlineData("frozen = [0, 1, 2,\n4] # set\n")]
    public void MutatedFilesGiveAnErrorOrPositionsThatTheyHold(string original) =>
        Properties
            .Mutations(original, "0", "7", "99999999999", "-", ".", "e", ",", "#", "[", "=", ":", "NaN", "*", "٣")
            .Seeded(5000, text =>
            {
                CodeOptions options = new() { N = 8, K = 4 };
                if (FrozenFile.Apply(options, "f", text) is { } fault)
                {
                    Assert.Matches(@"^f, line \d+: \S.*\.$", fault.Message);
                    return;
                }

                Assert.Distinct(options.Frozen!);
                Assert.All(options.Frozen!, position =>
                    Assert.True(position is >= 0 and < 8 && text.Contains($"{position}", StringComparison.Ordinal))
                );
            });
}
