using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MeraGen.Tool.Pictures;

/// <summary>
/// A plot in the project's style: MERA is solid and polar dashed, in colours that tell apart in colour blindness.
/// </summary>
internal sealed partial class Chart
{
    public const int Black = 4;

    private const int Width = 640;
    private const int PlotHeight = 400;
    private const int TitleLineHeight = 18;

    /// <summary>After Okabe and Ito, with the colours that differ most at the front.</summary>
    private static readonly string[] Colours =
    [
        "#D55E00",
        "#0072B2",
        "#009E73",
        "#CC79A7",
        "#000000",
        "#E69F00",
        "#56B4E9",
        "#999933",
    ];

    private readonly PlotModel model;
    private readonly Legend legend = new();
    private readonly string[] titleLines;

    public Chart(string title, string x, string y, bool logarithmic = false, bool logarithmicX = false)
    {
        // OxyPlot would read markup in a title.
        string plain = string.Concat(
            title.Where(c => (XmlConvert.IsXmlChar(c) || char.IsSurrogate(c)) && !char.IsControl(c))
        );
        titleLines = [.. TitleLine().Matches(plain).Select(line => line.Value.Trim())];
        model = new()
        {
            DefaultFont = "sans-serif",
            Padding = new(14, 10 + titleLines.Length * TitleLineHeight, 18, 10),
        };
        X = logarithmicX ? new LogarithmicAxis() : new LinearAxis();
        X.Position = AxisPosition.Bottom;
        X.Title = x;
        X.AxisTitleDistance = 10;
        X.MinimumPadding = X.MaximumPadding = 0.03;

        Y = logarithmic ? new LogarithmicAxis { LabelFormatter = Notation.PowerOfTen } : new LinearAxis();
        Y.Position = AxisPosition.Left;
        Y.Title = y;
        Y.AxisTitleDistance = logarithmic ? 36 : 22;
        foreach (Axis axis in new[] { X, Y })
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.FromRgb(228, 228, 228);
            model.Axes.Add(axis);
        }
    }

    public Axis X { get; }

    public Axis Y { get; }

    public Chart Line(
        string? label,
        int colour,
        CodeFamily family,
        IEnumerable<(double X, double Y)> points,
        bool markers = false
    )
    {
        Marker marker = markers ? Marker.OfCurve(colour, family) : default;
        LineSeries line = new()
        {
            Color = Colour(colour),
            StrokeThickness = 1.6,
            LineStyle = family == CodeFamily.Mera ? LineStyle.Solid : LineStyle.Dash,
            MarkerType = marker.Type,
            MarkerSize = 3,
            MarkerFill = marker.Fill(Colour(colour)),
            MarkerStroke = Colour(colour),
            Decimator = markers ? null : Decimator.Decimate,
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
        legend.Add(label, NameOf(colour), family == CodeFamily.Mera ? "none" : "5 2", marker);
        return this;
    }

    /// <summary>A dotted curve of a bound. One that is measured has a marker.</summary>
    public void Bound(string label, int colour, IEnumerable<(double X, double Y)> points, Marker marker = default)
    {
        LineSeries line = new()
        {
            Color = Colour(colour),
            StrokeThickness = 1.6,
            Dashes = [1, 2],
            MarkerType = marker.Type,
            MarkerSize = 4,
            MarkerFill = marker.Fill(Colour(colour)),
            MarkerStroke = Colour(colour),
        };
        line.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(line);
        legend.Add(label, NameOf(colour), "2 3", marker);
    }

    /// <summary>Text beside a point, to its right or to its left.</summary>
    public void Note(double x, double y, string text, int colour, bool onTheRight) =>
        model.Annotations.Add(
            new TextAnnotation
            {
                Text = text,
                TextPosition = new(x, y),

                // A label a little off the point's height clears a curve that rises to the right.
                Offset = onTheRight ? new(7, 5) : new(-9, -5),
                TextHorizontalAlignment = onTheRight ? HorizontalAlignment.Left : HorizontalAlignment.Right,
                TextVerticalAlignment = VerticalAlignment.Middle,
                TextColor = Colour(colour),
                StrokeThickness = 0,
            }
        );

    public Chart Dots(
        string? label,
        int colour,
        IEnumerable<(double X, double Y)> points,
        Marker? symbol = null,
        double size = 1.5
    )
    {
        Marker marker = symbol ?? new(MarkerType.Circle);
        ScatterSeries dots = new()
        {
            MarkerType = marker.Type,
            MarkerOutline = Marker.Triangle,
            MarkerSize = size,
            MarkerFill = marker.Fill(Colour(colour)),
            MarkerStroke = Colour(colour),
            MarkerStrokeThickness = symbol is null ? 0 : 1,
        };
        dots.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        model.Series.Add(dots);
        legend.Add(label, NameOf(colour), null, marker);
        return this;
    }

    /// <summary>Explains in the legend a symbol that several curves use.</summary>
    public void Explain(Marker marker, string label) => legend.Add(label, NameOf(Black), null, marker);

    public void Intervals(int colour, IEnumerable<(double X, double Low, double High)> intervals)
    {
        LineSeries bars = new() { Color = Colour(colour), StrokeThickness = 1 };
        bars.Points.AddRange(
            intervals.SelectMany(bar =>
                new DataPoint[] { new(bar.X, bar.Low), new(bar.X, bar.High), DataPoint.Undefined }
            )
        );
        model.Series.Add(bars);
    }

    public Chart Mark(double x, string label)
    {
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = x,
                Text = label,
                Color = OxyColors.DimGray,
                LineStyle = LineStyle.Dash,
                TextLinePosition = 0.36,
                TextPadding = 4,
            }
        );
        return this;
    }

    public XElement Draw()
    {
        // Viewers differ in baselines, so text is placed by offsets.
        int height = PlotHeight + titleLines.Length * TitleLineHeight;
        SvgExporter exporter = new()
        {
            Width = Width,
            Height = height,
            IsDocument = false,
            UseVerticalTextAlignmentWorkaround = true,
        };
        XElement plot = XDocument.Parse(exporter.ExportToString(model)).Root!;
        foreach (XAttribute attribute in plot.Descendants().Attributes())
        {
            attribute.Value = PastTenths().Replace(attribute.Value, "$1");
        }

        Array.ForEach([.. plot.Descendants().Where(element => element.Name.LocalName == "text")], Notation.Typeset);
        IEnumerable<XElement> title = titleLines.Select(
            (line, index) => Svg.Text(Width / 2 + 20, (index + 1) * TitleLineHeight, line, 14)
        );
        return Svg.Picture(Width, height + 6 + legend.Height, title, plot.Elements(), legend.Draw(height + 6));
    }

    private static string NameOf(int colour) => Colours[colour % Colours.Length];

    private static OxyColor Colour(int index) => OxyColor.Parse(NameOf(index));

    /// <summary>As many words as fit the width.</summary>
    [GeneratedRegex(@"\S.{0,75}(?=\s|$)|\S+")]
    private static partial Regex TitleLine();

    [GeneratedRegex(@"(\.\d)\d+")]
    private static partial Regex PastTenths();
}
