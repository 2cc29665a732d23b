using ScottPlot;
using ScottPlot.Plottables;
using SpinningTop.Analysis.Reports.Figures;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>How traces look in a saved figure.</summary>
internal static class Pen
{
    public static Color ColorOf(Trace trace) => Color.FromHex(Figure.Palette[trace.Color]);

    /// <summary>Draws a trace through points that are already in the plot's coordinates.</summary>
    public static void Draw(Plot plot, Trace trace, double[] x, double[] y)
    {
        Scatter line = plot.Add.Scatter(x, y, ColorOf(trace));
        line.LegendText = trace.Label;
        line.MarkerSize = trace.Mark != Mark.Dots ? 0 : x.Length > 300 ? 2.5f : x.Length > 40 ? 4 : 7;
        line.LineWidth = trace.Mark switch { Mark.Dots => 0, Mark.Line => 2, _ => 1.2f };
        line.LinePattern = trace.Mark == Mark.Exact ? new LinePattern([4, 4], 0, "exact") : LinePattern.Solid;
    }

    public static void MarkStart(Plot plot, Coordinates start) =>
        plot.Add.Marker(start, MarkerShape.FilledCircle, size: 7, Color.FromHex(Figure.Palette[Trace.Ink]));

    /// <summary>Under the plot, where it hides no data. Panels without one keep its space, so that they line up.</summary>
    public static void PlaceLegend(Plot plot, Figure figure, bool isShown)
    {
        plot.HideLegend();
        if (isShown && figure.Traces.Any(trace => trace.Label.Length > 0))
        {
            plot.ShowLegend(Edge.Bottom).Padding = new PixelPadding(2);
            plot.Legend.Orientation = Orientation.Horizontal;
            plot.Legend.OutlineWidth = 0;
            plot.Legend.ShadowColor = Colors.Transparent;
            plot.Legend.FontSize = 12;
        }
    }
}
