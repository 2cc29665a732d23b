using ScottPlot;
using ScottPlot.Plottables;
using SkiaSharp;
using SpinningTop.Analysis.Reports.Figures;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>How traces look in a saved figure.</summary>
internal static class Pen
{
    public const float Thin = 1.2f;

    public static Color ColorOf(Trace trace) => Color.FromHex(Figure.Palette[trace.Color]);

    /// <summary>Draws a trace through points that are already in the plot's coordinates.</summary>
    public static void Draw(Plot plot, Trace trace, double[] x, double[] y)
    {
        if (trace.Mark == Mark.Exact)
        {
            plot.Add.Plottable(new DashedLine(x, y, ColorOf(trace)));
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

    public static void MarkStart(Plot plot, Coordinates start) =>
        plot.Add.Marker(start, MarkerShape.FilledCircle, size: 7, Color.FromHex(Figure.Palette[Trace.Ink]));

    /// <summary>One centred row for all panels, under them, where it hides no data.</summary>
    public static void DrawLegend(SKCanvas canvas, IReadOnlyList<Trace> entries, SKPoint middle)
    {
        using SKFont font = Lettering.Font(size: 12);
        using var ink = new SKPaint { IsAntialias = true };
        float Sample(Trace trace) => trace.Mark == Mark.Dots ? 8 : 20;
        float Breadth(Trace trace) => Sample(trace) + font.MeasureText(trace.Label) + 20;
        float left = middle.X + 7 - (entries.Sum(Breadth) / 2);
        foreach (Trace trace in entries)
        {
            using var paint = new SKPaint
            {
                Color = ColorOf(trace).ToSKColor(),
                IsStroke = trace.Mark != Mark.Dots,
                IsAntialias = true,
            };
            using var sample = new SKPath();
            paint.StrokeWidth = Width(trace);
            if (trace.Mark == Mark.Dots)
            {
                sample.AddCircle(left + 4, middle.Y, 3.5f);
            }
            else
            {
                sample.AddPoly([new(left, middle.Y), new(left + Sample(trace), middle.Y)], close: false);
            }

            if (trace.Mark == Mark.Exact)
            {
                DashedLine.Draw(canvas, sample, paint);
            }
            else
            {
                canvas.DrawPath(sample, paint);
            }

            canvas.DrawText(trace.Label, left + Sample(trace) + 5, middle.Y + 4, font, ink);
            left += Breadth(trace);
        }
    }

    private static float Width(Trace trace) => trace.Mark == Mark.Line ? 2 : Thin;
}
