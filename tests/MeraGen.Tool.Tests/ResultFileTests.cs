using System.Xml.Linq;
using MeraGen.Tests;
using MeraGen.Tool.Results;

namespace MeraGen.Tool.Tests;

public class ResultFileTests : ToolTest
{
    /// <summary>Format 1, as the first release wrote it. Every later release must read it.</summary>
    private const string Saved = """
        family,n,k,channel,point,frames,frame_errors,fer,ber,fer_low,fer_high,ber_low,ber_high,bit_errors,bit_errors_squared,undetected,boundary,metric,crc,list_size,systematic,decoder,construction,fingerprint,seed,shards,target_errors,max_frames,format
        mera,1024,512,awgn,1.5,3140,500,1.592e-01,6.682e-02,1.469e-01,1.724e-01,6.156e-02,7.252e-02,107419,23851157,500,open,maxlog,none,1,false,int8,default,xfce40ae293f87efe,1,0 of 1,500,1000000,1

        """;

    [Fact]
    public void FormatOneIsReadWholeAndCanBeResumed()
    {
        Assert.Equal(Saved, ResultWriter.Write(ResultReader.Parse("f", Saved)));
        File.WriteAllText(At("old.csv"), Saved);
        Succeed("simulate --n 1024 --points 1.5 --errors 500 --max-frames 1e6 -o ~old.csv --resume");
        Assert.Equal(Saved, File.ReadAllText(At("old.csv")));

        Succeed("simulate --n 1024 --points 1.5 --errors 600 -o ~old.csv --resume");
        var counts = ResultReader.Read(At("old.csv")).Single().Counts;
        Assert.Equal(600, counts.FrameErrors);
        Assert.InRange(counts.Frames - 3140, 400, 900);
    }

    [Fact]
    public void FormatTwoIsReadWholeAndKeptApart()
    {
        string saved = Saved
            .Replace(",format", ",modulation,format", StringComparison.Ordinal)
            .Replace(",1\n", ",qam16,2\n", StringComparison.Ordinal)
            .Replace("awgn", "rayleigh", StringComparison.Ordinal);
        Assert.Equal(saved, ResultWriter.Write(ResultReader.Parse("f", saved)));
        File.WriteAllText(At("new.csv"), saved);
        Refuse(
            "simulate --n 1024 --channel rayleigh --modulation qam64 --points 1.5 -o ~new.csv --resume",
            "differs in modulation"
        );
        Succeed("plot ~new.csv -o ~new.svg");
        Assert.Contains("Rayleigh fading, 16-QAM", File.ReadAllText(At("new.svg")));
    }

    [Fact]
    public void SpreadsheetsMaySaveItTheirWay() =>
        Assert.All(
            [
                "sep=;\r\n" + Saved.Replace(',', ';').Replace('.', ',').ReplaceLineEndings("\r\n") + ";;;\r\n",
                "My results\n\n" + Saved.Replace(',', '\t').Replace("false", "FALSE", StringComparison.Ordinal),
                "\""
                    + Saved
                        .TrimEnd()
                        .Replace(",", "\",\"", StringComparison.Ordinal)
                        .Replace("\n", "\"\n\"", StringComparison.Ordinal)
                    + "\"",
            ],
            text => Assert.Equal(ResultReader.Parse("f", Saved), ResultReader.Parse("f", text))
        );

    [Theory]
    [InlineData(",1000000,1\n", ",1000000,5\n", "format 5")]
    [InlineData(",3140,", ",3.140,", "frames is '3.140'")]
    [InlineData(",3140,", ",31400,", "the counts give")]
    [InlineData(",3140,", ",400,", "frame_errors is '500'")]
    [InlineData("default", "=1+1", "construction is")]
    [InlineData(",1000000,1\n", "", "27 cells")]
    public void DamageIsNamedWithItsLine(string before, string after, string cause) =>
        Assert.Matches(
            "^f, line 2: .*" + cause,
            Assert
                .Throws<UserError>(() =>
                    ResultReader.Parse("f", Saved.Replace(before, after, StringComparison.Ordinal))
                )
                .Message
        );

    [Theory]
    [InlineData("Total,,,,,9420,1500,,,,,,,,,,,,,,,,,,,,,,3")]
    [InlineData(",3072,1536,,4.5,9420")]
    public void ATotalIsNamed(string row) =>
        Assert.Matches(
            "^f, line 3: .*a total",
            Assert.Throws<UserError>(() => ResultReader.Parse("f", Saved + row)).Message
        );

    [Fact]
    public void MutatedFilesGiveAnErrorOrRowsThatReadBack() =>
        Properties
            .Mutations(Saved, "0", "9999999999999999999999", "-", ".", "e", ",", ";", "+", " of ", "NaN", "#")
            .Seeded(3000, text =>
            {
                List<ResultRow> rows;
                try
                {
                    rows = ResultReader.Parse("f", text);
                }
                catch (UserError error)
                {
                    Assert.Matches(@"(?s)^f(, line \d+)?: .+\.$", error.Message);
                    return;
                }

                Assert.Equal(rows, ResultReader.Parse("f", ResultWriter.Write(rows)));
            });

    [Fact]
    public void APlotKeepsItsTitleAsText()
    {
        File.WriteAllText(At("a.csv"), Saved, System.Text.Encoding.Unicode);
        Succeed("plot ~a.csv -o ~a.svg --title <script>&\u0001x^{2}_{b}\uE000</script>");
        string[] texts =
        [
            .. XDocument
                .Load(At("a.svg"))
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(element => element.Value),
        ];
        Assert.Superset(
            new HashSet<string>
            {
                "<script>&x^{2}_{b}\uE000</script>",
                "MERA (1024, 512)",
                "capacity at rate 0.5",
                "Normal approximation (1024, 512)",
            },
            texts.ToHashSet()
        );
    }
}
