using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace MeraGen.Tool.Pictures;

/// <summary>A plot in the project's style: MERA solid, polar dashed, colours that tell apart in colour blindness.</summary>
internal sealed partial class Chart
{
    private const int Width = 640;
    private const int PlotHeight = 420;
    private const int LegendRowHeight = 20;

    private static readonly string[] Colours = ["#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999933"];

    private readonly PlotModel model;

    public Chart(string title, string x, string y, bool logarithmic = false)
    {
        model = new()
        {
            Title = string.Concat(title.Where(c => (XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)) && !char.IsControl(c))),
            TitleFontSize = 14,
            DefaultFont = "sans-serif",
            Padding = new(14, 10, 18, 10),
        };
        X = new LinearAxis { Position = AxisPosition.Bottom, Title = x, MinimumPadding = 0.03, MaximumPadding = 0.03 };
        Y = logarithmic ? new LogarithmicAxis { LabelFormatter = value => $"{value:0.#e0}" } : new LinearAxis();
        (Y.Position, Y.Title, Y.AxisTitleDistance) = (AxisPosition.Left, y, 12);
        foreach (Axis axis in new[] { X, Y })
        {
            (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228));
            model.Axes.Add(axis);
        }

        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendItemSpacing = 40,
            LegendSymbolLength = 32,
            LegendLineSpacing = 4,
        });
    }

    public Axis X { get; }

    public Axis Y { get; }

    public Chart Line(string? label, int colour, CodeFamily family, IEnumerable<(double X, double Y)> points, bool markers = false)
    {
        LineSeries line = new()
        {
            Title = label,
            Color = Colour(colour),
            StrokeThickness = 1.6,
            LineStyle = family == CodeFamily.Mera ? LineStyle.Solid : LineStyle.Dash,
            MarkerType = !markers ? MarkerType.None : family == CodeFamily.Mera ? MarkerType.Circle : MarkerType.Square,
            MarkerSize = 2.5,
            MarkerFill = Colour(colour),
            Decimator = markers ? null : Decimator.Decimate,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
        return this;
    }

    public Chart Dots(string? label, int colour, IEnumerable<(double X, double Y)> points, MarkerType marker = MarkerType.Circle, double size = 1.5)
    {
        ScatterSeries dots = new() { Title = label, MarkerType = marker, MarkerSize = size, MarkerFill = Colour(colour), MarkerStroke = Colour(colour), MarkerStrokeThickness = marker == MarkerType.Circle ? 0 : 1 };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(dots);
        return this;
    }

    public void Interval(int colour, double x, double low, double high) =>
        model.Series.Add(new LineSeries { Color = Colour(colour), StrokeThickness = 1, Points = { new(x, low), new(x, high) } });

    public Chart Mark(double x, string label)
    {
        model.Annotations.Add(new LineAnnotation { Type = LineAnnotationType.Vertical, X = x, Text = label, Color = OxyColors.Gray, LineStyle = LineStyle.Dot, TextLinePosition = 0.4 });
        return this;
    }

    public XElement Draw()
    {
        int labels = model.Series.Count(series => series.Title is not null);
        int height = PlotHeight + LegendRowHeight * (model.Series.Any(series => series.Title?.Length > 34) ? labels : (labels + 1) / 2);
        XElement plot = XDocument.Parse(SvgExporter.ExportToString(model, Width, height, isDocument: false)).Root!;
        foreach (XAttribute attribute in plot.Descendants().Attributes())
        {
            attribute.Value = Hundredths().Replace(attribute.Value, "$1");
        }

        return Svg.Picture(Width, height, [.. plot.Elements()]);
    }

    private static OxyColor Colour(int index) => OxyColor.Parse(Colours[index % Colours.Length]);

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex Hundredths();
}
