using System.Xml.Linq;
using MeraGen.Tool.Pictures;

namespace MeraGen.Tool.Tests;

public class PictureTests : ToolTest
{
    private const string Header = "family,n,k,channel,point,frames,frame_errors,list_size,seed,shards";

    [Fact]
    public void ShardsAreDrawnAsTheirSum()
    {
        string[] shards =
        [
            "mera,64,32,awgn,1,100,10,1,1,0 of 2",
            "mera,64,32,awgn,2,100,1,1,1,0 of 2",
            "mera,64,32,awgn,1,100,30,1,1,1 of 2",
            "mera,64,32,awgn,2,100,5,1,1,1 of 2",
        ];
        string[] merged = ["mera,64,32,awgn,1,200,40,1,1,0+1 of 2", "mera,64,32,awgn,2,200,6,1,1,0+1 of 2"];
        Assert.Equal(Plot(merged), Plot(shards));
        Assert.Equal(Plot(merged), Plot([.. shards, .. merged], "warning: .*left out: 4"));
    }

    [Fact]
    public void ManyRowsMakeASmallPicture() =>
        Assert.InRange(
            Plot(
                Enumerable
                    .Range(0, 200_000)
                    .Select(row => $"mera,64,32,awgn,{row * 1e-5},1000000,{200_000 - row},1,1,0 of 1")
            ).Length,
            5_000,
            500_000
        );

    [Fact]
    public void AxesFitTheDataAndTheLegendIsInOrder()
    {
        string[] rows =
        [
            .. from code in (string[])["polar,8", "mera,32", "mera,8"]
            from point in (int[])[5, 6]
            select code.Replace(",", $",64,32,awgn,{point},1000000,{point * -400 + 2500},", StringComparison.Ordinal)
                + ",1,0 of 1",
        ];
        XElement[] texts =
        [
            .. XDocument.Parse(Plot(rows)).Descendants().Where(element => element.Name.LocalName == "text"),
        ];
        Assert.Equal(
            ["10−4", "2×10−4", "3×10−4", "6×10−5", "6×10−4", "9×10−4", "Eb/N0\u00A0(dB)"],
            texts.Where(text => text.HasElements).Select(text => text.Value).OrderBy(text => text[0])
        );
        Assert.DoesNotContain(texts, text => text.Value.StartsWith("capacity", StringComparison.Ordinal));
        Assert.Equal(
            [
                "MERA (64, 32), list 8",
                "MERA (64, 32), list 32",
                "Polar (64, 32), list 8",
                "Normal approximation (64, 32)",
            ],
            texts[^4..].Select(text => text.Value)
        );
    }

    [Fact]
    public void TheLegendExplainsATriangleOnlyIfThereIsOne()
    {
        const string WithErrors = "mera,64,32,awgn,1,1000,10,1,1,0 of 1";
        Assert.DoesNotContain("upper limit", Plot([WithErrors]), StringComparison.Ordinal);
        Assert.Contains(
            "upper limit",
            Plot([WithErrors, "mera,64,32,awgn,2,1000,0,1,1,0 of 1"]),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(CodeFamily.Polar, BoundaryMode.Open)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Open)]
    [InlineData(CodeFamily.Mera, BoundaryMode.Periodic)]
    public void NoGateCrossesAnother(CodeFamily family, BoundaryMode boundary)
    {
        Circuit circuit = new(family, boundary);
        var gates = CircuitPicture.Place(circuit, 64);
        Assert.Equal(circuit.Gates(64).Order(), gates.Select(gate => (gate.Stage, gate.Target, gate.Source)).Order());
        Assert.Equal(
            gates.Select(gate => gate.Stage).Order(),
            gates.OrderBy(gate => gate.Column).Select(gate => gate.Stage)
        );
        Assert.Distinct(
            from gate in gates
            from wire in Enumerable.Range(Math.Min(gate.Target, gate.Source), Math.Abs(gate.Target - gate.Source) + 1)
            select (gate.Column, wire)
        );
    }

    private string Plot(IEnumerable<string> rows, string warning = "^$")
    {
        File.WriteAllLines(At("rows.csv"), rows.Prepend(Header));
        Assert.Matches(warning, Succeed("plot ~rows.csv -o ~plot.svg --force").Error);
        return File.ReadAllText(At("plot.svg"));
    }
}
