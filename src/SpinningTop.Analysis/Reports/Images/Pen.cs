using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;
using SpinningTop.Analysis.Reports.Figures;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>How traces look in a saved figure.</summary>
internal static class Pen
{
    private const float Dash = 4;

    public static Color ColorOf(Trace trace) => Color.FromHex(Figure.Palette[trace.Color]);

    /// <summary>Draws a trace through points that are already in the plot's coordinates.</summary>
    public static void Draw(Plot plot, Trace trace, double[] x, double[] y)
    {
        if (!trace.IsMeasured)
        {
            plot.Add.Plottable(new Sketch(x, y, (canvas, curve) => Paint(canvas, curve, trace)));
            return;
        }

        Scatter line = plot.Add.Scatter(x, y, ColorOf(trace));
        line.MarkerSize =
            trace.Mark != Mark.Dots ? 0
            : x.Length > 300 ? 2.5f
            : x.Length > 40 ? 4
            : 7;
        line.LineWidth = trace.Mark == Mark.Dots ? 0 : Width(trace);
    }

    /// <summary>Draws the faces that look at the viewer, or the balls, from the back to the front.</summary>
    /// <param name="view">From a point to the plot's coordinates, and to its height towards the viewer on the same scale.</param>
    public static void DrawSolid(Plot plot, Trace trace, Func<Vec3, Vec3> view)
    {
        Vec3[] points = [.. trace.Points.Select(view)];
        int[] gaps = [.. Enumerable.Range(0, points.Length).Where(n => double.IsNaN(points[n].X))];
        double scale = (view(Vec3.UnitX) - view(default)).Length;
        IEnumerable<(int Start, Vec3[] Corners)> pieces = gaps.Prepend(-1)
            .Zip(gaps, (before, after) => (before + 1, points[(before + 1)..after]));
        foreach ((int start, Vec3[] corners) in pieces.OrderBy(piece => piece.Corners.Average(corner => corner.Z)))
        {
            if (trace.Radius is { } radii)
            {
                Ellipse ball = plot.Add.Circle(corners[0].X, corners[0].Y, scale * radii[start]);
                (ball.FillColor, ball.LineColor, ball.LineWidth) = (ColorOf(trace), Shaded(trace, 0), 1);
            }
            else if ((corners[2] - corners[0]).Cross(corners[^1] - corners[1]).Normalized() is { Z: > 0 } normal)
            {
                Polygon face = plot.Add.Polygon([.. corners.Select(corner => new Coordinates(corner.X, corner.Y))]);
                face.FillColor = face.LineColor = Shaded(trace, normal.Dot(new(-0.36, 0.48, 0.8)));
                face.LineWidth = 0.6f;
            }
        }
    }

    public static void MarkStart(Plot plot, Figure figure, Func<Vec3, Coordinates> place)
    {
        foreach (Trace trace in figure.Traces.Where(trace => trace.IsMeasured).Take(1))
        {
            plot.Add.Marker(
                place(trace.Points.First()),
                MarkerShape.FilledCircle,
                size: 7,
                Color.FromHex(Figure.Palette[Trace.Ink])
            );
        }
    }

    /// <summary>Paints a curve in pixels with a trace's mark.</summary>
    public static void Paint(SKCanvas canvas, SKPath curve, Trace trace)
    {
        using var paint = new SKPaint
        {
            Color = ColorOf(trace)
                .WithAlpha(
                    trace.Mark != Mark.Area ? 1
                    : trace.Color == Trace.Grey ? 0.55
                    : 0.16
                )
                .ToSKColor(),
            IsStroke = trace.Mark is not (Mark.Area or Mark.Dots),
            StrokeWidth = Width(trace),
            IsAntialias = true,
        };
        using SKPath? dashes = trace.Mark == Mark.Exact ? Dashed(curve) : null;
        canvas.DrawPath(dashes ?? curve, paint);
        if (trace.Mark is Mark.Arrow or Mark.Pointer && curve.Points is [.., var before, var tip] && before != tip)
        {
            SKPoint along = SKPoint.Normalize(tip - before);
            float size = 2 + Width(trace);
            SKPoint At(float ahead, float aside) =>
                tip + new SKPoint((ahead * along.X) - (aside * along.Y), (ahead * along.Y) + (aside * along.X));
            using var head = new SKPath();
            head.AddPoly([At(size, 0), At(-size, size), At(-size, -size)]);
            paint.IsStroke = false;
            canvas.DrawPath(head, paint);
            if (trace.Mark == Mark.Pointer)
            {
                using SKFont font = Lettering.Font(size: 13);
                canvas.DrawText(trace.Label, At(12, 0) + new SKPoint(0, 4), SKTextAlign.Center, font, paint);
            }
        }
    }

    /// <summary>Skia's SVG output has no dashes, and complains on the terminal, so they are cut here.</summary>
    private static SKPath Dashed(SKPath curve)
    {
        using var measure = new SKPathMeasure(curve);
        var dashes = new SKPath();
        do
        {
            // A curve that fills the figure gets longer dashes, and so never more than some thousands.
            float dash = Math.Max(Dash, measure.Length / 10_000);
            for (int n = 0; n * dash < measure.Length; n += 2)
            {
                measure.GetSegment(n * dash, (n + 1) * dash, dashes, startWithMoveTo: true);
            }
        } while (measure.NextContour());
        return dashes;
    }

    private static Color Shaded(Trace trace, double light) => ColorOf(trace).MixedWith(Colors.Black, 0.4 * (1 - light));

    private static float Width(Trace trace) =>
        trace.Mark switch
        {
            Mark.Line => 2,
            Mark.Arrow => 3.5f,
            Mark.Wire => 0.8f,
            _ => 1.2f,
        };
}
