using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Physics;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>Draws a figure with two axes. ScottPlot has no log scale, so such an axis is given logarithms.</summary>
internal sealed class FlatPlot(Plot plot, Figure figure)
{
    public void Draw()
    {
        if (figure.Heat is { } heat)
        {
            DrawHeat(heat);
            return;
        }

        (double left, double right) = Range(figure.X.Span ?? figure.Traces.SelectMany(trace => Scaled(figure.X, trace.X)));
        (double bottom, double top) = Range(figure.Y.Span ?? Scaled(figure.Y, Heights()));
        foreach (Trace trace in figure.Traces)
        {
            if (trace.Mark == Mark.Solid)
            {
                Pen.DrawSolid(plot, trace, point => point);
                continue;
            }

            DrawErrors(trace, floor: bottom - (top - bottom));
            Pen.Draw(plot, trace, Scaled(figure.X, trace.X), Scaled(figure.Y, trace.Y));
        }

        Label(plot.Axes.Bottom, figure.X);
        Label(plot.Axes.Left, figure.Y);
        plot.Axes.Right.MinimumSize = 24;
        plot.Axes.Top.MinimumSize = 8;
        plot.Axes.SetLimits(left, right, bottom, top);
        plot.Grid.MajorLineColor = Color.FromHex("#ebebeb");
        if (figure.IsMap)
        {
            Pen.MarkStart(plot, figure, start => new(start.X, start.Y));
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        }
    }

    private static double[] Scaled(Axis axis, double[] values) =>
        axis.IsLog ? [.. values.Select(value => value > 0 ? Math.Log10(value) : double.NaN)] : values;

    private static double[] Bound(Trace trace, int sign) =>
        trace.Error is null ? [] : [.. trace.Y.Zip(trace.Error, (y, error) => y + (sign * error))];

    private static void Label(IAxis drawn, Axis axis)
    {
        // A long label would run off the image, and its end may be a caveat.
        (drawn.Label.Text, drawn.Label.Bold, drawn.Label.FontSize) = (axis.Label, false, Math.Min(14, 660f / axis.Label.Length));
        drawn.TickGenerator = axis.IsBare ? new ScottPlot.TickGenerators.EmptyTickGenerator() : new RoundTicks(axis.IsLog);
    }

    private void DrawHeat(HeatMap heat)
    {
        static (double Low, double High) Edges(double[] centers)
        {
            double half = centers.Length > 1 ? (centers[1] - centers[0]) / 2 : 0.5;
            return (centers[0] - half, centers[^1] + half);
        }

        ((double left, double right), (double bottom, double top)) = (Edges(heat.X), Edges(heat.Y));
        int rows = heat.Y.Length;

        // The first row of an image is its highest.
        Heatmap map = plot.Add.Heatmap(SmallMatrix.Create(rows, heat.X.Length, (i, j) => heat.Values[(j * rows) + rows - 1 - i]));
        map.Rectangle = new(left, right, bottom, top);
        map.ManualRange = new(0, heat.Values.Max() is > 0 and var most ? most : 1);
        ColorBar bar = plot.Add.ColorBar(map);
        (bar.Label, bar.LabelStyle.Bold, bar.LabelStyle.FontSize) = (heat.Label, false, 14);
        bar.Axis.TickGenerator = new RoundTicks(isLog: false);
        Label(plot.Axes.Bottom, figure.X);
        Label(plot.Axes.Left, figure.Y);
        plot.Axes.SetLimits(left, right, bottom, top);
        plot.HideGrid();
    }

    /// <summary>
    /// The values that must be in view. On a log scale, a model or an error bar can reach many decades past the data.
    /// </summary>
    private double[] Heights()
    {
        double[] all = [.. figure.Traces.SelectMany(trace => trace.Y.Concat(Bound(trace, -1)).Concat(Bound(trace, 1)))];
        double[] measured =
        [
            .. figure.Traces.Where(trace => trace.IsMeasured).SelectMany(trace => trace.Y).Where(y => y > 0).DefaultIfEmpty(),
        ];
        (double least, double most) = (measured.Min() / 2, measured.Max() * 2);
        return figure.Y.IsLog ? [.. all.Where(y => y >= least && y <= most)]
            : figure.Y.HasZero ? [.. all, 0]
            : all;
    }

    private (double Low, double High) Range(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (finite.Min(), finite.Max());
        double size = Math.Max(Math.Abs(low), Math.Abs(high));

        // A straight path along one axis has no width of its own, and takes it from the other.
        double flat = figure.IsMap
            ? 1e-3 * figure.Traces.Max(trace => trace.X.Max() - trace.X.Min() + trace.Y.Max() - trace.Y.Min())
            : 0;
        double margin =
            high - low > 1e-9 * size ? 0.05 * (high - low)
            : flat > 0 ? flat
            : size > 0 ? 0.05 * size
            : 1;
        return (low - margin, high + margin);
    }

    private void DrawErrors(Trace trace, double floor)
    {
        double[] x = Scaled(figure.X, trace.X),
            upper = Scaled(figure.Y, Bound(trace, 1));
        double[] lower = [.. Scaled(figure.Y, Bound(trace, -1)).Select(value => double.MaxNumber(value, floor))];
        double[] middle = Scaled(figure.Y, trace.Y);
        int[] shown = [.. Enumerable.Range(0, upper.Length).Where(n => double.IsFinite(x[n] + middle[n] + upper[n]))];
        if (trace.Mark == Mark.Dots)
        {
            double[] ends = [.. shown.SelectMany(n => new[] { lower[n], upper[n], double.NaN })];
            double[] places = [.. shown.SelectMany(n => new[] { x[n], x[n], double.NaN })];
            plot.Add.ScatterLine(places, ends, Pen.ColorOf(trace).WithAlpha(0.6)).LineWidth = 1;
        }
        else if (shown.Length > 1)
        {
            Polygon band = plot.Add.Polygon([
                .. shown.Select(n => new Coordinates(x[n], upper[n])),
                .. Enumerable.Reverse(shown).Select(n => new Coordinates(x[n], lower[n])),
            ]);
            (band.FillColor, band.LineWidth) = (Pen.ColorOf(trace).WithAlpha(0.25), 0);
        }
    }

    private sealed class RoundTicks(bool isLog) : ITickGenerator
    {
        public Tick[] Ticks { get; set; } = [];

        public int MaxTickCount { get; set; } = 100;

        public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
        {
            IEnumerable<(double Position, string Label)> ticks = isLog
                ? Images.Ticks.Logarithmic(range.Min, range.Max)
                : Images.Ticks.Linear(range.Min, range.Max, Math.Max(3, size.Length / (edge == Edge.Left ? 60 : 90)));
            Ticks = [.. ticks.Select(tick => Tick.Major(tick.Position, tick.Label))];
        }
    }
}
